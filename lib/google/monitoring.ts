/** How urgent an alert is. */
export type Severity = (typeof SEVERITIES)[number];

/** From least to most urgent. */
export const SEVERITIES = ["WARNING", "ERROR", "CRITICAL"] as const;

/** A number that grows with urgency; -1 for a policy without a severity. */
export function urgency(severity: string | undefined): number {
  return SEVERITIES.findIndex((known) => known === severity);
}

/** A log-based metric's points can be this late, so a shorter window can miss them. */
export const INGESTION_DELAY_SECONDS = 600;

/** How long Google itself keeps these entries. */
export const GOOGLE_RETENTION_DAYS = 400;

export const USER_METRIC_PREFIX = "logging.googleapis.com/user/";

/** The Monitoring resource type of a log-based metric on these entries. Any other is accepted and never fires. */
export function metricResourceType(scope: "project" | "bucket"): string {
  return scope === "bucket" ? "logging_bucket" : "global";
}
