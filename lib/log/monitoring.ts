import { shortHash } from "../util/hash";

/** How urgent an alert is. */
export type Severity = (typeof SEVERITIES)[number];

/** From least to most urgent. */
export const SEVERITIES = ["WARNING", "ERROR", "CRITICAL"] as const;

/** A number that grows with urgency; -1 for a policy without a severity. */
export function urgency(severity: string | undefined): number {
  return SEVERITIES.findIndex((known) => known === severity);
}

/** The user label that marks an alert policy as this library's. Its condition is then named by the rule's key. */
export const MANAGED_LABEL = { key: "managed-by", value: "cdktf-access-transparency" } as const;

/** Leads every warning of the constructs, so that review can tell them from others in the manifest. */
export const WARNING_PREFIX = "[access-transparency] ";

/** A log-based metric's points can be this late, so a shorter window can miss them. */
export const INGESTION_DELAY_SECONDS = 600;

/** How long Google itself keeps these entries. */
export const GOOGLE_RETENTION_DAYS = 400;

export const USER_METRIC_PREFIX = "logging.googleapis.com/user/";

/** The Monitoring resource type of a log-based metric on these entries. Any other is accepted and never fires. */
export function metricResourceType(scope: "project" | "bucket"): string {
  return scope === "bucket" ? "logging_bucket" : "global";
}

/** The role that a sink's writer needs on each kind of destination. */
export const WRITER_ROLES = {
  pubsub: "roles/pubsub.publisher",
  bigquery: "roles/bigquery.dataEditor",
  storage: "roles/storage.objectCreator",
  logBucket: "roles/logging.bucketWriter",
  project: "roles/logging.logWriter",
} as const;

/** The start of a construct's cloud names, unless it is given one. Users' state depends on it. */
export function defaultNameAt(path: string, project: string): string {
  return `access-transparency-${shortHash(`${path} ${project}`)}`;
}

export function isDefaultName(name: string): boolean {
  return /^access-transparency-[0-9a-f]{8}$/.test(name);
}

/** A metric on a bucket is named `NAME-in-HASH`. */
export function withoutBucketSuffix(metricName: string): string {
  return metricName.replace(/-in-[0-9a-f]{8}$/, "");
}
