import { labelName, toldBy } from "../deployment/describe-alert";
import type { Alert, Sink, Threshold } from "../deployment/model";
import { canMatchAccess, filterOf, type Monitoring } from "../deployment/monitoring-setup";
import { isListField } from "../log/fields";
import { INGESTION_DELAY_SECONDS } from "../google/monitoring";
import { and, source } from "../query/tree";
import { groupBy } from "../util/collections";
import { describeDuration } from "../util/time";
import { finding, type Finding } from "./finding";
import { placeName, projectOfUri } from "../deployment/log-storage";

/** What is wrong with alert policies, and with the routes to them. */
export function* alertFindings(monitoring: Monitoring): Iterable<Finding> {
  const imports = groupBy(
    monitoring.sinks.filter(
      (sink) =>
        monitoring.subjectOf(sink) === "access" &&
        sink.kind === "logBucket" &&
        sink.parent !== projectOfUri(sink.destination),
    ),
    ({ destination }) => projectOfUri(destination),
  );
  for (const alert of monitoring.alerts) {
    if (!alert.enabled) yield finding("alert-disabled", alert, `The alert ${alert.name} is disabled.`);
    if (toldBy(alert).length === 0)
      yield finding("alert-tells-nobody", alert, `The alert ${alert.name} tells nobody.`);
    if (alert.condition.kind === "logMatch" && !alert.condition.hasRateLimit && !alert.unknown) {
      yield finding(
        "invalid-resource",
        alert,
        `The log-match alert ${alert.name} lacks the notification_rate_limit that Google requires.`,
      );
    }
    for (const { identity } of alert.channels.filter(({ identity }) => /^[^\s/]+@[^\s/]+$/.test(identity))) {
      yield finding(
        "invalid-resource",
        alert,
        `The alert ${alert.name} lists ${identity}, where the name of a notification channel must stand.`,
      );
    }
    if (alert.condition.kind === "threshold") yield* thresholdFindings(alert, alert.condition);
    const route = routeFinding(monitoring, alert, imports.get(`projects/${alert.project}`)?.[0]);
    if (route) yield route;
  }
}

function* thresholdFindings(
  alert: Alert,
  { miscount, windowSeconds, holdSeconds, labelTests, metric }: Threshold,
): Iterable<Finding> {
  if (miscount)
    yield finding(
      "aligner-does-not-count",
      alert,
      `The alert ${alert.name} uses ${miscount}, whose result is not a number of entries.`,
    );
  if (windowSeconds < INGESTION_DELAY_SECONDS && !alert.unknown) {
    yield finding(
      "short-window",
      alert,
      `The alert ${alert.name} has a window of ${describeDuration(windowSeconds)}, and a metric can lag by 10 minutes.`,
    );
  }
  if (holdSeconds >= windowSeconds) {
    yield finding(
      "long-duration",
      alert,
      `The alert ${alert.name} waits ${describeDuration(holdSeconds)}, by when an access has left its window.`,
    );
  }
  for (const { label } of labelTests) {
    const field = /\(\s*([\w.]+)/.exec(metric?.extractors[labelName(label)] ?? "")?.[1] ?? "";
    if (isListField(field)) {
      yield finding(
        "list-label-comparison",
        alert,
        `The alert ${alert.name} compares the label ${labelName(label)}, which holds only the first value of the list ${field}.`,
      );
    }
  }
}

function routeFinding(monitoring: Monitoring, alert: Alert, importer: Sink | undefined): Finding | undefined {
  const { blocked, unknown, query } = monitoring.routing.alert(alert);
  const filter = filterOf(alert);
  const cannotFire = `The alert ${alert.name} cannot fire`;
  if (blocked)
    return finding(
      blocked.cause === "resource-type" ? "wrong-resource-type" : "alert-cannot-fire",
      alert,
      `${cannotFire}: ${blocked.message}.`,
    );
  // A filter that is at fault by itself has a finding of its own.
  const isAccess = monitoring.subjectOf(alert) === "access";
  if (isAccess && filter && (filter.problem || canMatchAccess(filter.query) === false)) return undefined;
  if (isAccess && importer && expectsImports(alert)) {
    const kind = alert.condition.kind === "logMatch" ? "a log-match alert" : "a project's metric";
    return finding(
      "bucket-entries-unseen",
      alert,
      `The alert ${alert.name} misses what ${importer.address} routes to ${placeName(importer.destination)}: ${kind} does not see entries that go straight to a bucket.`,
    );
  }
  if (unknown)
    return finding(
      "cannot-evaluate",
      alert,
      `Whether the alert ${alert.name} can fire cannot be told: ${unknown}.`,
    );
  if (!isAccess) return undefined;
  const { condition } = alert;
  const labels =
    condition.kind === "threshold"
      ? [...condition.per, ...condition.labelTests.map(({ label }) => label)]
      : [];
  const stray = labels.find(
    (label) =>
      /^metric\.(?!log$)/.test(label) &&
      condition.kind === "threshold" &&
      !(labelName(label) in (condition.metric?.extractors ?? {})),
  );
  if (stray)
    return finding("alert-cannot-fire", alert, `${cannotFire}: its metric has no label ${labelName(stray)}.`);
  return canMatchAccess(query) === false
    ? finding("alert-cannot-fire", alert, `${cannotFire}: no entry that is routed to it matches its filter.`)
    : undefined;
}

/** Whether an alert that sees only its project was written as if it saw the bucket there too. */
function expectsImports(alert: Alert): boolean {
  const { condition, project, managed } = alert;
  const metric = condition.kind === "threshold" ? condition.metric : undefined;
  const filter = filterOf(alert);
  if (!filter || metric?.bucket) return false;
  // This library names a bucket's metric NAME-in-HASH, and builds all others for the project alone.
  if (managed) return /-in-\w{8}$/.test(metric?.name ?? "");
  return (
    !filter.text.includes(`projects/${project}`) ||
    canMatchAccess(and(filter.query, source(`projects/${project}`))) === false
  );
}
