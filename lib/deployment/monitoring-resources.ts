import { MANAGED_LABEL } from "../google/generated-names";
import { groupBy } from "../util/collections";
import { shortHash } from "../util/hash";
import { DAY, MINUTE } from "../util/time";
import { readFilter } from "./filter";
import { hostOf } from "./iam-resources";
import { declare, projectIn } from "./logging-resources";
import type { Alert, Channel, LogMatch, Metric, Threshold } from "./model";
import { Attributes, type Resource } from "./resource";
import { readSeriesFilter } from "./series-filter";
import { isUnknown, shown, unknown } from "./unknown";

function isManaged(attributes: Attributes): boolean {
  return attributes.map("user_labels")[MANAGED_LABEL.key] === MANAGED_LABEL.value;
}

/** Equal for equal values, whatever the order of their keys and however absence is written. */
function fingerprint(value: unknown): string {
  return JSON.stringify(value, (key, item: unknown) => {
    if (
      item === null ||
      item === "" ||
      key === "display_name" ||
      key === "name" ||
      (Array.isArray(item) && item.length === 0)
    )
      return undefined;
    const single: unknown = Array.isArray(item) && item.length === 1 ? item[0] : item;
    return typeof single === "object" && single && !Array.isArray(single)
      ? Object.fromEntries(Object.entries(single).sort())
      : single;
  });
}

function readChannel({ values }: Resource): Channel {
  const channel = new Attributes(values);
  const { email_address, channel_name, topic, space, number, url } = channel.map("labels");
  const place = email_address ?? channel_name ?? topic ?? space ?? number;
  const title = channel.text("display_name") || channel.text("type");
  const type = channel.text("type");
  return {
    name: shown(
      (isManaged(channel) ? /^Access Transparency: (.+) \(\w+\)$/s.exec(title)?.[1] : undefined) ?? title,
    ),
    target: shown([type, place ?? (url && hostOf(url))].filter(Boolean).join(" ")),
    identity: `${type} ${place?.toLowerCase() ?? `secret:${shortHash(fingerprint([url, values.sensitive_labels, channel.map("labels").service_key]) ?? "")}`}`,
    enabled: channel.flag("enabled", true),
  };
}

/** Reads the alert policies, and joins each to its channels and metric. */
export function readAlerts(resources: readonly Resource[], metrics: readonly Metric[]): Alert[] {
  const channels = new Map<string, Channel>();
  for (const resource of resources.filter(({ type }) => type === "google_monitoring_notification_channel")) {
    const { stack, address, values } = resource;
    const channel = readChannel(resource);
    for (const name of [values.name, values.id, unknown(`${address}.name`), unknown(`${address}.id`)])
      channels.set(`${stack} ${String(name)}`, channel);
  }
  const byName = groupBy(metrics, ({ name }) => name);
  const byStack = groupBy(metrics, ({ stack }) => stack);

  return resources
    .filter(({ type }) => type === "google_monitoring_alert_policy")
    .flatMap((resource) => {
      const { stack } = resource;
      const findMetric = (name: string, filter: string, project: string): Metric | undefined =>
        byStack
          .get(stack)
          ?.find(
            (metric) =>
              (metric.name === name && metric.project === project) ||
              filter.includes(`\uE000${metric.address}.`),
          ) ??
        byName
          .get(name)
          ?.find(
            (metric) =>
              metric.project === project || (metric.stack === stack && isUnknown(metric.project + project)),
          );

      const count = Math.max(1, new Attributes(resource.values).blocks("conditions").length);
      return Array.from({ length: count }, (_, index) =>
        declare(resource, (policy) => {
          const condition = policy.blocks("conditions")[index] ?? new Attributes({});
          const managed = isManaged(policy);
          const project = projectIn(policy);
          const names = policy.texts("notification_channels");
          const needsAll = count > 1 && policy.knownText("combiner") !== "OR";
          return {
            name: shown((managed ? condition : policy).text("display_name") || resource.address),
            managed,
            project,
            enabled: policy.flag("enabled", true),
            severity: policy.text("severity") || undefined,
            channels: names.map(
              (name) =>
                channels.get(`${stack} ${name}`) ?? {
                  name: shown(name),
                  target: "managed elsewhere",
                  identity: name,
                  enabled: true,
                },
            ),
            condition: readLogMatch(condition, policy, needsAll) ??
              readThreshold(condition, (name, filter) => findMetric(name, filter, project), needsAll) ?? {
                kind: "other" as const,
                unmodelled: "its kind of condition",
                fingerprint: fingerprint(condition.values),
              },
          };
        }),
      );
    });
}

function readLogMatch(condition: Attributes, policy: Attributes, needsAll: boolean): LogMatch | undefined {
  const match = condition.block("condition_matched_log");
  if (!match || needsAll) return undefined;
  const strategy = policy.block("alert_strategy");
  return {
    kind: "logMatch",
    filter: readFilter(match.text("filter")),
    extractors: match.map("label_extractors"),
    rateLimitSeconds: strategy?.block("notification_rate_limit")?.number("period") ?? 5 * MINUTE,
    hasRateLimit: strategy?.block("notification_rate_limit") !== undefined,
    autoCloseSeconds: strategy?.number("auto_close") ?? 7 * DAY,
  };
}

function readThreshold(
  condition: Attributes,
  findMetric: (name: string, filter: string) => Metric | undefined,
  needsAll: boolean,
): Threshold | undefined {
  const threshold = condition.block("condition_threshold");
  if (!threshold) return undefined;
  const series = readSeriesFilter(threshold.knownText("filter"));
  const misnamed = series.metricName
    ? undefined
    : /"logging\.googleapis\.com\/([^"]+)"/.exec(threshold.text("filter"))?.[1];
  const metric = findMetric(misnamed ?? series.metricName, threshold.text("filter"));
  const [aggregation, second] = threshold.blocks("aggregations");
  const aligner = aggregation?.knownText("per_series_aligner") || "ALIGN_NONE";
  const reducer = aggregation?.knownText("cross_series_reducer") || "REDUCE_NONE";
  const windowSeconds =
    (aligner === "ALIGN_NONE" ? undefined : aggregation?.number("alignment_period")) ?? MINUTE;
  const comparison = threshold.knownText("comparison");
  const trigger = threshold.block("trigger");

  const oddAligner = /^ALIGN_(SUM|DELTA|NONE)$/.test(aligner) ? undefined : aligner;
  const oddReducer = /^REDUCE_(SUM|NONE)$/.test(reducer) ? undefined : reducer;
  const unmodelled = [
    series.unmodelled,
    aligner !== "ALIGN_RATE" && oddAligner,
    oddReducer,
    comparison !== "COMPARISON_GT" && (comparison || "a missing comparison"),
    second && "a second aggregation",
    threshold.text("denominator_filter") && "a ratio",
    threshold.block("forecast_options") && "a forecast",
    ((trigger?.number("count") ?? 1) > 1 || trigger?.number("percent")) && "a trigger on several series",
    needsAll && "a combiner other than OR",
  ].find((found) => typeof found === "string" && found !== "") as string | undefined;

  // Without a reducer, each combination of labels meets the threshold alone.
  const per =
    reducer === "REDUCE_NONE"
      ? [
          ...Object.keys(metric?.extractors ?? {}).map((key) => `metric.${key}`),
          "metric.log",
          ...(metric?.bucket ? ["resource.source_resource_container"] : []),
        ]
      : (aggregation?.knownTexts("group_by_fields") ?? []).map((field) =>
          field.replace(/\.labels?\./, ".").replaceAll('"', ""),
        );
  return {
    kind: "threshold",
    metricName: series.metricName,
    metric,
    misnamesMetric: misnamed !== undefined,
    acceptsResourceType: (type) =>
      series.unmodelled !== undefined ||
      (series.resourceTests.length > 0 && series.resourceTests.every(({ test }) => test(type))),
    labelTests: series.labelTests,
    // Counts are whole, and a rate is the count over the window's seconds.
    moreThan: Math.floor(
      (threshold.number("threshold_value") ?? 0) * (aligner === "ALIGN_RATE" ? windowSeconds : 1) + 1e-9,
    ),
    windowSeconds,
    holdSeconds: threshold.number("duration") ?? 0,
    per,
    miscount: oddAligner ?? oddReducer,
    unmodelled,
    fingerprint: fingerprint(threshold.values),
  };
}
