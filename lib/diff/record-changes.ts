import type { Sink, Store } from "../deployment/model";
import { keyOf } from "../query/tree";
import { groupBy } from "../util/collections";
import { countOf } from "../util/words";
import { placeName } from "../deployment/log-storage";
import { Writers } from "../deployment/writers";
import { forgetCommand } from "./address-changes";
import { keepsAddress, locate, pairUp, trend, type Located, type Observation, type Side } from "./change";
import type { ReachComparer } from "./compare-reach";

/** What happens to the entries that sinks deliver. */
export function sinkChanges(before: Side, after: Side, reaches: ReachComparer): Located[] {
  const sides = { before, after };
  const stillNamed = new Set(before.holdings.destinations);
  const first = (sinks: readonly Sink[]): Sink[] =>
    [...groupBy(sinks, ({ destination }) => destination).values()].map(([sink]) => sink);
  const declared = {
    before: new Set(before.holdings.stores.map(({ uri }) => uri)),
    after: new Set(after.holdings.stores.map(({ uri }) => uri)),
  };
  const { pairs, lost, gained } = pairUp(
    first(before.monitoring.sinks),
    first(
      after.monitoring.deployment.sinks.filter(
        (sink) => after.monitoring.subjectOf(sink) ?? stillNamed.has(sink.destination),
      ),
    ),
    [
      ({ destination }) => destination,
      // A destination that is declared here can be renamed; one that is managed elsewhere can only be left.
      ({ destination, kind }, side) =>
        declared[side].has(destination)
          ? `${kind} ${keyOf(sides[side].monitoring.routing.destination(destination).query)}`
          : undefined,
    ],
  );
  const [oldWriters, freshWriters] = [new Writers(before.monitoring), new Writers(after.monitoring)];
  const ungranted = new Set(
    before.monitoring.sinks
      .filter((sink) => !oldWriters.isGranted(sink))
      .map(({ parent, destination }) => `${parent} ${destination}`),
  );
  const revoked = after.monitoring.sinks.filter(
    (sink) => !freshWriters.isGranted(sink) && !ungranted.has(`${sink.parent} ${sink.destination}`),
  );

  return [
    ...pairs.flatMap(([old, fresh]) => {
      const [from, to] = [
        before.monitoring.routing.destination(old.destination),
        after.monitoring.routing.destination(fresh.destination),
      ];
      const place = placeName(fresh.destination);
      const renamed =
        old.destination === fresh.destination
          ? []
          : [
              {
                effect: "neutral" as const,
                message: `Entries go to ${place} instead of ${placeName(old.destination)}.`,
              },
            ];
      return locate(fresh, [...renamed, ...reaches.compare(`The copy in ${place}`, from, to, "access")]);
    }),
    ...lost.flatMap((sink) =>
      locate(sink, [
        { effect: "weakens", message: `Entries no longer go to ${placeName(sink.destination)}.` },
      ]),
    ),
    ...gained.flatMap((sink) =>
      locate(sink, [{ effect: "strengthens", message: `Entries now go to ${placeName(sink.destination)}.` }]),
    ),
    ...revoked.flatMap((sink) =>
      locate(sink, [
        {
          effect: "weakens",
          message: `A sink's writer has no grant on ${placeName(sink.destination)}, so its entries are lost.`,
        },
      ]),
    ),
  ];
}

/** What happens to the places that hold entries. */
export function storeChanges(before: Side, after: Side): Located[] {
  const isTransient = ({ kind }: Store): boolean =>
    kind === "topic" || kind === "subscription" || kind === "function";
  const related = new Set(after.holdings.stores);
  const { pairs, lost } = pairUp(before.holdings.stores, after.monitoring.deployment.stores, [
    ({ uri }) => uri,
    (store, side) =>
      isTransient(store) && (side === "before" || related.has(store))
        ? `${store.kind} ${store.project}`
        : undefined,
  ]);
  const destroys = (store: Store): Observation => ({
    effect: "weakens",
    message: `This destroys ${placeName(store.uri)}${store.kind === "function" ? "" : " and the entries in it"}.`,
    steps: isTransient(store)
      ? undefined
      : [
          `To keep it and its entries, run before you deploy: ${forgetCommand(store)}`,
          "Do the same for the grant on its key, if it has one. A successor needs a name or a key in sinks of its own.",
          "To delete it, empty it first, or set deletionProtection: false for a log bucket. A locked one has to expire.",
        ],
  });
  return [
    ...lost.filter(({ kind }) => kind !== "topic").flatMap((store) => locate(store, [destroys(store)])),
    ...pairs.flatMap(([old, fresh]) => {
      if (old.uri === fresh.uri && old.location === fresh.location && keepsAddress(old, fresh))
        return locate(fresh, settingChanges(old, fresh));
      const replaced: Observation = {
        effect: "neutral",
        message: `This replaces ${placeName(old.uri)}. Messages that are not yet read are dropped.`,
      };
      return locate(fresh, isTransient(old) ? [replaced, ...settingChanges(old, fresh)] : [destroys(old)]);
    }),
  ];
}

function settingChanges(old: Store, fresh: Store): Observation[] {
  const place = placeName(fresh.uri);
  if (old.unknown ?? fresh.unknown) {
    return old.unknown === fresh.unknown
      ? []
      : [
          {
            effect: "undecided",
            message: `The settings of ${place} cannot be compared: ${fresh.unknown ?? old.unknown}.`,
          },
        ];
  }
  const days = (count: number): string => (count === Infinity ? "an unlimited time" : countOf(count, "day"));
  return [
    // A dataset's retention does not change with an apply, which is told with its steps.
    ...trend(
      old.kind === "dataset" ? fresh.keptDays : old.keptDays,
      fresh.keptDays,
      "more",
      `Entries in ${place} are kept for ${days(fresh.keptDays)} instead of ${days(old.keptDays)}.`,
    ),
    ...trend(
      old.retainedDays,
      fresh.retainedDays,
      "more",
      `Entries in ${place} cannot be deleted for ${days(fresh.retainedDays)} instead of ${days(old.retainedDays)}.`,
    ),
    ...trend(
      +old.locked,
      +fresh.locked,
      "more",
      fresh.locked ? `This locks ${place}, which cannot be undone.` : `This tries to unlock ${place}.`,
    ),
    ...trend(
      +old.protected,
      +fresh.protected,
      "more",
      `Terraform ${fresh.protected ? "now refuses" : "no longer refuses"} to destroy ${place}.`,
    ),
  ];
}
