import { acceptsDrills } from "../deployment/access-search";
import { enabledChannels } from "../deployment/alert-parts";
import type { Alert } from "../deployment/model";
import type { MonitoringSetup } from "../deployment/monitoring-setup";
import { urgency } from "../google/monitoring";
import { keyOf, or } from "../query/tree";
import { groupBy } from "../util/collections";
import { structureKey } from "../util/structure";
import { inStackOf, needsAttention, trend, type StackChange, type Verdict } from "./change";
import { channelChanges } from "./channel-changes";
import type { Comparison } from "./comparison";
import { conditionChanges, settingsOf } from "./condition-changes";
import { flowChanges } from "./flow-changes";
import { pairUp, type Pairing, type Side } from "./pair-up";

type CompareAlerts = (old: Alert, fresh: Alert) => Verdict[];

/** What happens to each alert. */
export function alertChanges(comparison: Comparison): StackChange[] {
  const compare = alertComparer(comparison);
  const { pairs, removed, added } = withRewritesPaired(pairAlerts(comparison), compare);
  return [
    ...pairs.flatMap(([old, fresh]) => inStackOf(fresh, fresh.project, compare(old, fresh))),
    ...removed.flatMap((alert) => wholeAlert("alert-removed", alert, comparison.before)),
    ...added.flatMap((alert) => wholeAlert("alert-added", alert, comparison.after)),
  ];
}

/** Pairs alerts by what they do, then by their names. */
function pairAlerts(comparison: Comparison): Pairing<Alert> {
  const { before, after } = comparison;
  const nameInProject = ({ project, name }: Alert): string => structureKey([project, name]);
  const meaning = (alert: Alert, side: Side): string => {
    const { query } = comparison[side].router.toAlert(alert);
    const channels = enabledChannels(alert).map(({ identity }) => identity);
    return (
      structureKey([alert.project, alert.enabled, settingsOf(alert), alert.severity, channels.sort()]) +
      keyOf(query)
    );
  };

  // An alert that is edited until it no longer concerns these logs is still that alert.
  const oldNames = new Set(before.alerts.map(nameInProject));
  const candidates = after.deployment.alerts.filter(
    (alert) => after.subjectOf(alert) ?? oldNames.has(nameInProject(alert)),
  );
  return pairUp(before.alerts, candidates, [
    (alert, side) => alert.name + meaning(alert, side),
    meaning,
    (alert) => `${alert.resource.stack} ${nameInProject(alert)}`,
    nameInProject,
    ({ resource, name }) => `${resource.stack} ${name}`,
    ({ resource }) => `${resource.stack} ${resource.address}`,
  ]);
}

/** What is left over may have been renamed and rewritten, or moved to another project, without losing anything. */
function withRewritesPaired(pairing: Pairing<Alert>, compare: CompareAlerts): Pairing<Alert> {
  const pairs = [...pairing.pairs];
  const removed: Alert[] = [];
  const unpaired = groupBy(pairing.added, ({ project }) => project);
  const [onlyProject] = unpaired.size === 1 ? unpaired.values() : [];
  for (const old of pairing.removed) {
    const candidates: Alert[] = unpaired.get(old.project) ?? onlyProject ?? [];
    const successor = candidates.find((fresh) => !compare(old, fresh).some(needsAttention));
    if (successor) {
      pairs.push([old, successor]);
      candidates.splice(candidates.indexOf(successor), 1);
    } else {
      removed.push(old);
    }
  }
  return { pairs, removed, added: [...unpaired.values()].flat() };
}

function alertComparer({ before, after, search }: Comparison): CompareAlerts {
  const byProject = groupBy(after.alerts, ({ project }) => project);
  return (old, fresh) => {
    const subject = { alert: fresh.name };
    const flows = {
      recipient: subject,
      subject: before.subjectOf(old),
      before: before.router.toAlert(old),
      after: after.router.toAlert(fresh),
      caughtElsewhere: () =>
        or(...(byProject.get(fresh.project) ?? []).map((peer) => after.router.toAlert(peer).query)),
    };

    const verdicts: Verdict[] = [];
    if (old.name !== fresh.name)
      verdicts.push({
        effect: "neutral",
        fact: { kind: "alert-renamed", before: old.name, after: fresh.name },
      });
    verdicts.push(
      ...trend("more", { kind: "enabled", subject, before: old.enabled, after: fresh.enabled }),
      ...flowChanges(flows, search),
      ...conditionChanges(subject, old, fresh),
      ...severityChange(old, fresh),
      ...channelChanges(subject, old, fresh),
    );
    const hasDrills = acceptsDrills(flows.after.query);
    if (hasDrills !== acceptsDrills(flows.before.query))
      verdicts.push({ effect: "neutral", fact: { kind: "drills", after: hasDrills } });
    return verdicts;
  };
}

function severityChange({ severity: before }: Alert, { name, severity: after }: Alert): Verdict[] {
  if (urgency(before) === urgency(after)) return [];
  const effect = urgency(after) > urgency(before) ? "strengthens" : "weakens";
  return [{ effect, fact: { kind: "severity", subject: { alert: name }, before, after } }];
}

function wholeAlert(
  kind: "alert-added" | "alert-removed",
  alert: Alert,
  setup: MonitoringSetup,
): StackChange[] {
  const channels = enabledChannels(alert).map(({ name }) => name);
  const fact = { kind, subject: { alert: alert.name }, trigger: setup.triggerOf(alert), channels };
  return inStackOf(alert, alert.project, [
    { effect: kind === "alert-added" ? "strengthens" : "weakens", fact },
  ]);
}
