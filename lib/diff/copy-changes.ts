import type { Sink } from "../deployment/model";
import type { MonitoringSetup } from "../deployment/monitoring-setup";
import { Writers } from "../deployment/writers";
import { keyOf } from "../query/tree";
import { groupBy } from "../util/collections";
import { structureKey } from "../util/structure";
import { inStackOf, type StackChange, type Verdict } from "./change";
import type { Comparison } from "./comparison";
import { flowChanges } from "./flow-changes";
import { pairUp, type Pairing } from "./pair-up";

/** What happens to the entries that sinks deliver to each destination. */
export function copyChanges(comparison: Comparison): StackChange[] {
  const { pairs, removed, added } = pairDestinations(comparison);
  const about = (
    sink: Sink,
    effect: Verdict["effect"],
    kind: "copy-added" | "copy-removed" | "writer-revoked",
  ): StackChange[] => inStackOf(sink, sink.source, [{ effect, fact: { kind, subject: sink.destination } }]);
  return [
    ...pairs.flatMap(([old, fresh]) =>
      inStackOf(fresh, fresh.source, deliveryChanges(comparison, old, fresh)),
    ),
    ...removed.flatMap((sink) => about(sink, "weakens", "copy-removed")),
    ...added.flatMap((sink) => about(sink, "strengthens", "copy-added")),
    ...newlyUngranted(comparison).flatMap((sink) => about(sink, "weakens", "writer-revoked")),
  ];
}

/** One sink stands for all that write to its destination. */
function pairDestinations(comparison: Comparison): Pairing<Sink> {
  const { before, after } = comparison;
  const firstOfEach = (sinks: readonly Sink[]): Sink[] =>
    [...groupBy(sinks, ({ destination }) => destination).values()].map(([first]) => first);
  const storesOf = ({ storage }: MonitoringSetup): Set<unknown> =>
    new Set(storage.stores.map(({ name }) => name));
  const declared = { before: storesOf(before), after: storesOf(after) };

  // A sink that is edited until it no longer concerns these logs still has its destination.
  const oldDestinations = new Set(before.storage.destinations);
  const candidates = after.deployment.sinks.filter(
    (sink) => after.subjectOf(sink) ?? oldDestinations.has(sink.destination),
  );
  return pairUp(firstOfEach(before.sinks), firstOfEach(candidates), [
    ({ destination }) => destination,
    ({ destination }, side) => {
      // A destination that is declared here can be renamed; one that is managed elsewhere can only be left.
      if (!declared[side].has(destination)) return undefined;
      return `${destination.kind} ${keyOf(comparison[side].router.toDestination(destination).query)}`;
    },
  ]);
}

function deliveryChanges({ before, after, search }: Comparison, old: Sink, fresh: Sink): Verdict[] {
  const verdicts = flowChanges(
    {
      recipient: { copy: fresh.destination },
      subject: "access",
      before: before.router.toDestination(old.destination),
      after: after.router.toDestination(fresh.destination),
    },
    search,
  );
  if (old.destination === fresh.destination) return verdicts;
  return [
    { effect: "neutral", fact: { kind: "copy-renamed", before: old.destination, after: fresh.destination } },
    ...verdicts,
  ];
}

function newlyUngranted({ before, after }: Comparison): Sink[] {
  const ungranted = ({ sinks, deployment }: MonitoringSetup): Sink[] => {
    const writers = new Writers(deployment);
    return sinks.filter((sink) => !writers.isGranted(sink));
  };
  const routeOf = ({ source, destination }: Sink): string => structureKey([source, destination]);
  const alreadyUngranted = new Set(ungranted(before).map(routeOf));
  return ungranted(after).filter((sink) => !alreadyUngranted.has(routeOf(sink)));
}
