import {
  MonitoringAlertPolicy,
  type MonitoringAlertPolicyConfig,
} from "@cdktf/provider-google/lib/monitoring-alert-policy";
import { MANAGED_LABEL } from "../google/generated-names";
import type { Notification } from "../policy/notification";
import { hasToken } from "../policy/tokens";
import type { Routing, Rule } from "../policy/rule";
import { shortHash } from "../util/hash";
import type { AccessLogBucket } from "./access-log-bucket";
import { following } from "./adoption";
import type { Counter } from "./counter";
import { displayName } from "../google/generated-names";
import type { NotificationChannel } from "./notification-channel";
import type { Resources } from "./resources";
import { escapeText, expressionOver } from "./terraform-text";

export interface PolicyOptions extends Required<Routing> {
  readonly project: string;
  readonly name: string;
  readonly key: string;
  readonly channels: Readonly<Record<string, NotificationChannel>>;
  /** It links to `bucket`, whose name is not settled before synth. */
  readonly notification: () => Notification;
  readonly bucket?: AccessLogBucket;
}

// An open incident swallows later matches, and a sparse counter can leave one open for the default week.
const AUTO_CLOSE = "1800s";
const LEAST_RATE_LIMIT = "300s";

function shared({
  project,
  name,
  key,
  severity,
  notify,
  channels,
  notification,
  bucket,
}: PolicyOptions): Omit<MonitoringAlertPolicyConfig, "conditions"> {
  const { subject, runbook } = notification();
  const content = following(bucket?.bucket, () => notification().content);
  const entriesUrl = following(bucket?.bucket, () => notification().entriesUrl);
  return {
    project,
    displayName: displayName(key, name),
    combiner: "OR",
    severity,
    notificationChannels: notify.flatMap((channel) => channels[channel]?.channelName ?? []),
    documentation: {
      mimeType: "text/markdown",
      subject,
      content,
      links: [
        { displayName: "Matching log entries", url: entriesUrl },
        ...(runbook ? [{ displayName: "Runbook", url: runbook }] : []),
      ],
    },
    userLabels: { [MANAGED_LABEL.key]: MANAGED_LABEL.value },
  };
}

/** Terraform hashes a filter that holds a token, so that the hash follows the token's value. */
function hashOf(filter: string): string {
  if (!hasToken(filter)) return shortHash(filter);
  return expressionOver(escapeText(filter), (value) => `substr(sha256(${value}), 0, 8)`);
}

/** A policy for "more than N in a window". Only sums count entries: ALIGN_COUNT counts points, REDUCE_COUNT series. */
export function addThresholdPolicy(
  resources: Resources,
  options: PolicyOptions,
  counter: Counter,
  { moreThan, windowSeconds, per }: Pick<Rule, "moreThan" | "windowSeconds" | "per">,
): MonitoringAlertPolicy {
  const aggregation = {
    alignmentPeriod: `${windowSeconds}s`,
    perSeriesAligner: "ALIGN_SUM",
    crossSeriesReducer: "REDUCE_SUM",
    groupByFields: per.length > 0 ? per.map((label) => `metric.label.${label}`) : undefined,
  };
  return resources.add(MonitoringAlertPolicy, "threshold", {
    ...shared(options),
    // A policy can go on using its metric's old filter. Google's remedy is to edit its display name.
    displayName: displayName(options.key, options.name, hashOf(counter.logFilter)),
    conditions: [
      {
        displayName: options.key,
        conditionThreshold: {
          filter: counter.seriesFilter,
          aggregations: [aggregation],
          comparison: "COMPARISON_GT",
          thresholdValue: moreThan,
          duration: "0s",
        },
      },
    ],
    // By default the closing of an incident is notified too, and a pager then resolves a page that nobody has read.
    alertStrategy: { autoClose: AUTO_CLOSE, notificationPrompts: ["OPENED"] },
    dependsOn: counter.ready,
  });
}

export function addLogMatchPolicy(
  resources: Resources,
  options: PolicyOptions,
  filter: string,
  labelExtractors: Readonly<Record<string, string>>,
): MonitoringAlertPolicy {
  return resources.add(MonitoringAlertPolicy, "log-match", {
    ...shared(options),
    conditions: [{ displayName: options.key, conditionMatchedLog: { filter, labelExtractors } }],
    alertStrategy: { autoClose: AUTO_CLOSE, notificationRateLimit: { period: LEAST_RATE_LIMIT } },
  });
}
