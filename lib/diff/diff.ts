import type { Assumption } from "../deployment/doubt";
import { generalize } from "../deployment/generalize";
import type { MonitoringSetup } from "../deployment/monitoring-setup";
import { groupBy, unique } from "../util/collections";
import { structureKey, uniqueStructures } from "../util/structure";
import { addressChanges } from "./address-changes";
import { alertChanges } from "./alert-changes";
import { EFFECTS, type StackChange, type Verdict } from "./change";
import { Comparison } from "./comparison";
import { copyChanges } from "./copy-changes";
import { inPlaceChanges } from "./in-place-changes";
import { metricChanges } from "./metric-changes";
import { operationChanges } from "./operation-changes";
import { readerChanges } from "./reader-changes";
import { storeChanges } from "./store-changes";

/** A verdict with the stacks that it holds for. With several, its example is from the first. */
export interface Change extends Verdict {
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
  const changes = acrossStacks(COMPARERS.flatMap((compare) => compare(comparison)));
  return {
    changes: changes.sort((a, b) => EFFECTS.indexOf(a.effect) - EFFECTS.indexOf(b.effect)),
    assumptions:
      changes.length > 0 ? uniqueStructures([...before.assumptions(), ...after.assumptions()]) : [],
    hasSeveralStacks: before.deployment.stacks.length > 1 || after.deployment.stacks.length > 1,
  };
}

/** What happens alike in several stacks becomes one change. */
function acrossStacks(changes: readonly StackChange[]): Change[] {
  const alike = groupBy(changes, ({ effect, fact, project }) =>
    structureKey([effect, generalize(fact, project)]),
  );
  return [...alike.values()].flatMap((same): Change[] => {
    const stacks = unique(same.map(({ stack }) => stack));
    if (stacks.length > 1) {
      const [{ effect, fact, project, example }] = same;
      return [{ effect, fact: generalize(fact, project), example, stacks }];
    }
    const distinct = groupBy(same, ({ fact }) => structureKey(fact));
    return [...distinct.values()].map(([{ effect, fact, example }]) => ({ effect, fact, example, stacks }));
  });
}
