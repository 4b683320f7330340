import type { Severity } from "../google/monitoring";
import { groupBy, isObject } from "../util/collections";
import { formatNumber, listOf } from "../util/words";
import { channelShape, checkChannel } from "./channel";
import type { Checked, Checker } from "./checker";
import { isForeign } from "./identifiers";
import { LIMITS } from "../google/limits";
import { checkLogBucket, logBucketShape, type LogBucketOptions } from "./log-bucket";
import { alertsOf, type monitorShape, type Policy } from "./monitor";
import { approvalEmails } from "./operations";
import { checkGrantQuotas } from "./quotas";
import { checkAlertRule, resolveRouting, type RuleContext } from "./rule";
import { checkSink, existingDestination, sinkShape, type CheckedSink } from "./sink";
import { TAMPER_ALERT_NAMES, TAMPER_SEVERITY } from "./tamper";
import { checkViewers } from "./viewer";
import { checkWatch, scopeOf, warnOfOverlap, type Watched } from "./watch";

type CheckedMonitor = Checked<typeof monitorShape>;

/** Checks a whole monitor before any part is built, so that one error can list every fault. */
export function checkMonitor(check: Checker, monitor: CheckedMonitor): Watched {
  const { project, watch, viewers = [], tamperAlerts, accessApproval } = monitor;
  const central = watch !== undefined;
  const watched = checkWatch(check.at("watch"), watch, project);
  warnOfOverlap(check.at("watch"), watched);
  checkViewers(check.part("viewers"), viewers, central);
  if (typeof accessApproval === "object") approvalEmails(check.at("accessApproval"), accessApproval);

  const scope = scopeOf(watched);
  checkAlerts(check, monitor, {
    channels: checkChannels(check, monitor),
    scope,
    central,
    enrolled: accessApproval !== undefined,
  });

  const sinks = check
    .at("sinks")
    .entries(monitor.sinks)
    .map(([key, input]): [string, CheckedSink] => {
      const sink = check.at("sinks", key).fields(sinkShape, input);
      checkSink(check.part("sinks", key), input, sink, scope, project);
      return [`sinks.${key}`, sink];
    });
  const logBucket = checkBucket(check.part("bucket"), monitor);
  if (central) sinks.push(["bucket", { logBucket }]);
  for (const [destination, same] of groupBy(sinks, ([, sink]) => existingDestination(sink))) {
    if (destination === undefined || same.length === 1) continue;
    check.fault(
      `sends ${listOf(same.map(([key]) => key))} to the same ${destination}. Their entries would arrive twice, and removing one would revoke the other's grant. Merge them with anyOf.`,
    );
  }
  const routes = [...sinks.map(([, sink]) => sink), ...(central && tamperAlerts ? [{ logBucket }] : [])];
  const others = viewers.filter(({ reach }) => reach !== "view").length;
  checkGrantQuotas(
    central ? check.at("watch") : check,
    project ?? "the project",
    watched.sources,
    routes,
    others,
  );
  return watched;
}

function checkChannels(
  check: Checker,
  { channels, project }: CheckedMonitor,
): Map<string, Severity | undefined> {
  const entries = check.at("channels").entries(channels);
  if (entries.length > LIMITS.channelsPerProject) {
    check
      .at("channels")
      .fault(
        `has ${formatNumber(entries.length)} entries, but a project can have ${formatNumber(LIMITS.channelsPerProject)}. Use groups.`,
      );
  }
  return new Map(
    entries.map(([key, input]) => {
      const channel = check.at("channels", key).fields(channelShape, input);
      checkChannel(check.part("channels", key), input, channel, project);
      return [key, channel.minSeverity];
    }),
  );
}

function checkAlerts(check: Checker, monitor: CheckedMonitor, context: RuleContext): void {
  const { tamperAlerts, alerts } = monitor;
  const rules = check.at("alerts").entries(alertsOf(monitor as Policy));
  if (alerts === undefined && context.channels.size === 0) {
    check
      .at("channels")
      .fault(
        'is missing or empty, so the alerts would tell nobody. Add one: channels: { security: { email: "security@example.com" } }.',
      );
    return;
  }
  if (rules.length === 0)
    check
      .at("alerts")
      .warn("is empty, so accesses are counted but nobody is told. Remove it to get the recommended alerts.");
  for (const [key, rule] of rules) checkAlertRule(check.part("alerts", key), rule, context);

  const ownMetrics = rules.filter(
    ([, rule]) => isObject(rule) && rule.when !== undefined && !rule.immediate,
  ).length;
  const metrics = 1 + ownMetrics + (tamperAlerts && context.central ? 2 : 0);
  if (metrics > LIMITS.metricsPerProject) {
    check
      .at("alerts")
      .fault(
        `needs ${metrics} log-based metrics, but a project can have ${LIMITS.metricsPerProject}. Merge rules with anyOf.`,
      );
  }
  if (rules.length + (tamperAlerts ? TAMPER_ALERT_NAMES.length : 0) > LIMITS.policiesPerProject) {
    check
      .at("alerts")
      .fault(
        `has ${formatNumber(rules.length)} rules, but a project can have ${formatNumber(LIMITS.policiesPerProject)} policies. Use per instead of one rule each.`,
      );
  }
  if (!tamperAlerts) return;
  resolveRouting(
    check.at("tamperAlerts"),
    { ...tamperAlerts, severity: tamperAlerts.severity ?? TAMPER_SEVERITY },
    context,
  );
  for (const [key] of rules.filter(([key]) => TAMPER_ALERT_NAMES.some((name) => name === key))) {
    check.at("alerts", key).fault("has the name of an alert that tamperAlerts adds. Rename it.");
  }
}

function checkBucket(check: Checker, { bucket: input, watch, project }: CheckedMonitor): LogBucketOptions {
  if (input === undefined) return {};
  if (watch === undefined)
    check.fault(
      "is for the central topology. Set watch, or keep a copy with sinks: { archive: { logBucket: { ... } } }.",
    );
  const bucket = check.fields(logBucketShape, input);
  checkLogBucket(check, bucket);
  if (isForeign(bucket.existing, project)) {
    check
      .at("existing")
      .refuse(
        bucket.existing,
        `a metric can count only a bucket of its own project. Use a bucket in ${project}, or set project to the bucket's.`,
      );
  }
  return bucket;
}
