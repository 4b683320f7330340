import type { Assumption } from "../deployment/doubt";
import { generalize } from "../deployment/generalize";
import type { MonitoringSetup } from "../deployment/monitoring-setup";
import { groupBy, unique } from "../util/collections";
import { structureKey, uniqueStructures } from "../util/structure";
import { addressChanges } from "./address-changes";
import { alertChanges } from "./alert-changes";
import { argumentChanges } from "./argument-changes";
import { EFFECTS, type StackChange, type Verdict } from "./change";
import { changeId } from "./change-id";
import { Comparison } from "./comparison";
import { copyChanges } from "./copy-changes";
import { inPlaceChanges } from "./in-place-changes";
import { metricChanges } from "./metric-changes";
import { operationChanges } from "./operation-changes";
import { readerChanges } from "./reader-changes";
import { storeChanges } from "./store-changes";

/** A verdict with the stacks that it holds for. With several, its example is from the first. */
export interface Change extends Pick<Verdict, "effect" | "fact" | "example"> {
  /** Covers exactly this change, and is the same on every machine. */
  readonly id: string;
  readonly stacks: readonly string[];
}

export interface Diff {
  /** What weakens comes first. */
  readonly changes: readonly Change[];
  readonly assumptions: readonly Assumption[];
  readonly hasSeveralStacks: boolean;
}

/** Each looks at one aspect of the monitoring. */
const COMPARERS: readonly ((comparison: Comparison) => StackChange[])[] = [
  addressChanges,
  inPlaceChanges,
  alertChanges,
  copyChanges,
  storeChanges,
  readerChanges,
  metricChanges,
  operationChanges,
];

/** What a change does to the monitoring, by meaning and not by text. */
export function diff(before: MonitoringSetup, after: MonitoringSetup): Diff {
  const comparison = new Comparison(before, after);
  const hasSeveralStacks = before.deployment.stacks.length > 1 || after.deployment.stacks.length > 1;
  const judged = COMPARERS.flatMap((compare) => compare(comparison));
  const changes = acrossStacks([...judged, ...argumentChanges(comparison, judged)], hasSeveralStacks);
  return {
    changes: changes.sort((a, b) => EFFECTS.indexOf(a.effect) - EFFECTS.indexOf(b.effect)),
    assumptions:
      changes.length > 0 ? uniqueStructures([...before.assumptions(), ...after.assumptions()]) : [],
    hasSeveralStacks,
  };
}

/** What happens alike in several stacks becomes one change. */
function acrossStacks(changes: readonly StackChange[], hasSeveralStacks: boolean): Change[] {
  const alike = groupBy(changes, ({ effect, fact, project }) =>
    structureKey([effect, generalize(fact, project)]),
  );
  return [...alike.values()].flatMap((same): Change[] => {
    const stacks = unique(same.map(({ stack }) => stack));
    if (stacks.length > 1) {
      const [{ effect, fact, project, example }] = same;
      return [
        { id: changeId(same, hasSeveralStacks), effect, fact: generalize(fact, project), example, stacks },
      ];
    }
    const distinct = groupBy(same, ({ fact }) => structureKey(fact));
    return [...distinct.values()].map((equal) => {
      const [{ effect, fact, example }] = equal;
      return { id: changeId(equal, hasSeveralStacks), effect, fact, example, stacks };
    });
  });
}
