import type { Alert } from "../../deployment/model";

export interface TimestampLabel {
  readonly id: "alert-cannot-fire";
  readonly cause: "timestamp-label";
  readonly alert: string;
}

/** Google accepts a log-match alert that extracts `timestamp`, and then opens no incident for it. */
export function timestampLabel({ name, condition }: Alert): TimestampLabel[] {
  if (condition.kind !== "logMatch") return [];
  const extractsTime = Object.values(condition.extractors).some((text) =>
    /EXTRACT\(\s*timestamp\s*[,)]/.test(text),
  );
  return extractsTime ? [{ id: "alert-cannot-fire", cause: "timestamp-label", alert: name }] : [];
}
