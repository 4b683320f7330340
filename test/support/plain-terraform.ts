// Monitoring as someone would write it without this library. Each argument is merged into its resource; null removes it.

export const LOG = 'log_id("cloudaudit.googleapis.com/access_transparency")';
export const BUCKET = "projects/acme-prod/locations/global/buckets/central";

const one = (name, base, changes) => (changes === null ? {} : { [name]: { ...base, ...changes } });

export function local({
  metric = {},
  policy = {},
  threshold = {},
  aggregation = {},
  resourceType = "global",
  labels = "",
  extra = {},
} = {}) {
  const condition_threshold = {
    filter: `metric.type="logging.googleapis.com/user/\${google_logging_metric.count.name}" AND resource.type="${resourceType}"${labels}`,
    comparison: "COMPARISON_GT",
    duration: "0s",
    aggregations: [
      {
        alignment_period: "3600s",
        per_series_aligner: "ALIGN_SUM",
        cross_series_reducer: "REDUCE_SUM",
        ...aggregation,
      },
    ],
    ...threshold,
  };
  const label_extractors = {
    why: "EXTRACT(jsonPayload.reason.type)",
    from: "EXTRACT(jsonPayload.location.principalPhysicalLocationCountry)",
  };
  const keys = Object.keys({ label_extractors, ...metric }.label_extractors ?? {});
  const metric_descriptor = {
    metric_kind: "DELTA",
    value_type: "INT64",
    labels: keys.map((key) => ({ key })),
  };
  return {
    provider: { google: [{ project: "acme-prod" }] },
    resource: {
      google_logging_metric: one(
        "count",
        { name: "staff", filter: LOG, label_extractors, metric_descriptor },
        metric,
      ),
      google_monitoring_notification_channel: {
        mail: { display_name: "Mail", type: "email", labels: { email_address: "a@example.com" } },
      },
      google_monitoring_alert_policy: one(
        "alert",
        {
          display_name: "Staff",
          combiner: "OR",
          conditions: [{ display_name: "c", condition_threshold }],
          notification_channels: ["${google_monitoring_notification_channel.mail.name}"],
        },
        policy,
      ),
      ...extra,
    },
  };
}

export function central({ sink = {}, bucket = {}, grant = {}, metric = {}, extra = {}, ...rest } = {}) {
  const id = "${google_logging_project_bucket_config.central.id}";
  const part = (key) => `\${google_logging_project_bucket_config.central.${key}}`;
  const bucketName = `projects/${part("project")}/locations/${part("location")}/buckets/${part("bucket_id")}`;
  return local({
    resourceType: "logging_bucket",
    metric: { bucket_name: bucketName, ...metric },
    extra: {
      google_logging_project_bucket_config: one(
        "central",
        { project: "acme-prod", location: "global", bucket_id: "central", retention_days: 400 },
        bucket,
      ),
      google_logging_organization_sink: one(
        "org",
        {
          name: "org",
          org_id: "123456789012",
          include_children: true,
          filter: LOG,
          destination: `logging.googleapis.com/${id}`,
        },
        sink,
      ),
      google_project_iam_member: one(
        "writer",
        {
          project: "acme-prod",
          role: "roles/logging.bucketWriter",
          member: "${google_logging_organization_sink.org.writer_identity}",
        },
        grant,
      ),
      ...extra,
    },
    ...rest,
  });
}

export const logMatch = (filter = LOG) => ({
  conditions: [{ display_name: "c", condition_matched_log: { filter } }],
  alert_strategy: { notification_rate_limit: { period: "300s" }, auto_close: "1800s" },
});
