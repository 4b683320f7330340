import { describeTrigger, toldBy } from "../deployment/describe-alert";
import type { Alert } from "../deployment/model";
import { acceptsDrills, type Monitoring } from "../deployment/monitoring-setup";
import { urgency } from "../google/monitoring";
import { keyOf, or, type Query } from "../query/tree";
import { groupBy } from "../util/collections";
import { listOf } from "../util/words";
import { locate, pairUp, trend, type Located, type Observation } from "./change";
import type { ReachComparer } from "./compare-reach";
import { conditionChanges, settingsOf } from "./condition-changes";

/** What happens to each alert. */
export function alertChanges(before: Monitoring, after: Monitoring, reaches: ReachComparer): Located[] {
  const sides = { before, after };
  const meaning = (alert: Alert, side: keyof typeof sides): string =>
    JSON.stringify([
      alert.project,
      keyOf(sides[side].routing.alert(alert).query),
      alert.enabled,
      settingsOf(alert),
      alert.severity,
      toldBy(alert)
        .map(({ identity }) => identity)
        .sort(),
    ]);
  const named = new Set(before.alerts.map(({ project, name }) => `${project} ${name}`));
  const candidates = after.deployment.alerts.filter(
    (alert) => after.subjectOf(alert) ?? named.has(`${alert.project} ${alert.name}`),
  );
  const { pairs, lost, gained } = pairUp(before.alerts, candidates, [
    (alert, side) => alert.name + meaning(alert, side),
    meaning,
    ({ stack, project, name }) => `${stack} ${project} ${name}`,
    ({ project, name }) => `${project} ${name}`,
    ({ stack, name }) => `${stack} ${name}`,
    ({ stack, address }) => `${stack} ${address}`,
  ]);

  const peers = groupBy(after.alerts, ({ project }) => project);
  const compare = (old: Alert, fresh: Alert): Observation[] => {
    const elsewhere = (): Query =>
      or(...(peers.get(fresh.project) ?? []).map((peer) => after.routing.alert(peer).query));
    const who = `The alert ${fresh.name}`;
    const [from, to] = [before.routing.alert(old), after.routing.alert(fresh)];
    return [
      ...(old.name === fresh.name
        ? []
        : [{ effect: "neutral" as const, message: `The alert ${old.name} is now called ${fresh.name}.` }]),
      ...trend(+old.enabled, +fresh.enabled, "more", `${who} is ${fresh.enabled ? "enabled" : "disabled"}.`),
      ...reaches.compare(who, from, to, before.subjectOf(old), elsewhere),
      ...conditionChanges(who, old, fresh),
      ...trend(
        urgency(old.severity),
        urgency(fresh.severity),
        "more",
        `${who} has the severity ${fresh.severity ?? "none"} instead of ${old.severity ?? "none"}.`,
      ),
      ...channelChanges(who, old, fresh),
      ...(acceptsDrills(from.query) === acceptsDrills(to.query)
        ? []
        : [
            {
              effect: "neutral" as const,
              message: `Drills are turned ${acceptsDrills(to.query) ? "on" : "off"}.`,
            },
          ]),
    ];
  };

  // What is left may have been renamed and rewritten, or moved, without losing anything.
  const unclaimed = groupBy(gained, ({ project }) => project);
  const removed = lost.filter((old) => {
    const nearby =
      unclaimed.get(old.project) ?? (unclaimed.size === 1 ? [...unclaimed.values()][0] : undefined) ?? [];
    const index = nearby.findIndex((fresh) =>
      compare(old, fresh).every(({ effect }) => effect === "neutral" || effect === "strengthens"),
    );
    if (index >= 0) pairs.push([old, ...nearby.splice(index, 1)] as [Alert, Alert]);
    return index < 0;
  });
  const whole =
    (side: Monitoring, effect: "weakens" | "strengthens", verb: string) =>
    (alert: Alert): Located[] =>
      locate(alert, [
        {
          effect,
          message: `The alert ${alert.name} is ${verb}: ${describeTrigger(alert, side.subjectOf(alert))} ${effect === "weakens" ? "told" : "tells"} ${listOf(toldBy(alert).map(({ name }) => name)) || "nobody"}.`,
        },
      ]);
  return [
    ...pairs.flatMap(([old, fresh]) => locate(fresh, compare(old, fresh))),
    ...removed.flatMap(whole(before, "weakens", "removed")),
    ...[...unclaimed.values()].flat().flatMap(whole(after, "strengthens", "added")),
  ];
}

function channelChanges(who: string, old: Alert, fresh: Alert): Observation[] {
  const { pairs, lost, gained } = pairUp(toldBy(old), toldBy(fresh), [
    ({ identity }) => identity,
    ({ identity, name, target }) => (identity.includes(" secret:") ? `${name} ${target}` : undefined),
  ]);
  const names = (channels: typeof lost): string =>
    listOf(channels.map(({ name, target }) => `${name} (${target})`));
  return [
    ...(lost.length > 0
      ? [
          {
            effect: "weakens",
            message: `${who} no longer tells ${toldBy(fresh).length === 0 ? `anyone; it told ${names(lost)}` : names(lost)}.`,
          } as const,
        ]
      : []),
    ...(gained.length > 0
      ? [{ effect: "strengthens", message: `${who} now tells ${names(gained)}.` } as const]
      : []),
    ...pairs
      .filter(([one, other]) => one.identity !== other.identity)
      .map(
        ([, { name }]) =>
          ({
            effect: "undecided",
            message: `The channel ${name} has another secret or URL, which may lead to someone else.`,
          }) as const,
      ),
  ];
}
