import type { Monitoring } from "../deployment/monitoring-setup";
import { shown } from "../deployment/unknown";
import { groupBy, unique } from "../util/collections";
import { countOf, listOf, shortListOf } from "../util/words";
import { section, type Block } from "../output/document";
import { holdingsOf } from "../deployment/log-storage";
import { generalize } from "../review/summary";
import { dependenciesOf } from "../deployment/dependencies";
import { addressChanges } from "./address-changes";
import { inPlaceChanges } from "./in-place-changes";
import { StackPairs } from "./stack-pairs";
import { alertChanges } from "./alert-changes";
import { EFFECTS, type Observation, type Side } from "./change";
import { ReachComparer } from "./compare-reach";
import { metricChanges } from "./metric-changes";
import { operationChanges } from "./operation-changes";
import { readerChanges } from "./reader-changes";
import { sinkChanges, storeChanges } from "./record-changes";

export interface Change extends Observation {
  /** Where it happens. With several stacks, `example` is from the first. */
  readonly stacks: readonly string[];
}

export interface Diff {
  /** What weakens comes first. */
  readonly changes: readonly Change[];
  readonly assumptions: readonly string[];
}

/** What a change does to the monitoring, by meaning and not by text. */
export function diff(oldMonitoring: Monitoring, newMonitoring: Monitoring): Diff {
  const [before, after] = [sideOf(oldMonitoring), sideOf(newMonitoring)];
  const stacks = new StackPairs(oldMonitoring.deployment, newMonitoring.deployment);
  const reaches = new ReachComparer();
  const observations = [
    ...addressChanges(before, after, stacks),
    ...inPlaceChanges(before, stacks),
    ...alertChanges(oldMonitoring, newMonitoring, reaches),
    ...sinkChanges(before, after, reaches),
    ...storeChanges(before, after),
    ...readerChanges(before, after),
    ...metricChanges(before, after),
    ...operationChanges(before, after),
  ];
  const alike = groupBy(observations, ({ effect, message, project, steps }) =>
    JSON.stringify([effect, generalize(shown(message), project), steps]),
  );
  const changes = [...alike.values()].flatMap((same): Change[] => {
    const [{ effect, example, steps, project }] = same;
    const stacks = unique(same.map(({ stack }) => stack));
    if (stacks.length > 1)
      return [{ effect, message: generalize(shown(same[0].message), project), example, steps, stacks }];
    return [...groupBy(same, ({ message }) => message)].map(([message, [first]]) => ({
      effect,
      message: shown(message),
      example: first.example,
      steps,
      stacks,
    }));
  });
  return {
    changes: changes.sort((a, b) => EFFECTS.indexOf(a.effect) - EFFECTS.indexOf(b.effect)),
    assumptions:
      changes.length > 0 ? unique([...oldMonitoring.assumptions(), ...newMonitoring.assumptions()]) : [],
  };
}

function sideOf(monitoring: Monitoring): Side {
  const holdings = holdingsOf(monitoring);
  return { monitoring, holdings, dependencies: dependenciesOf(monitoring, holdings) };
}

export function needsAttention({ changes }: Diff): boolean {
  return changes.some(({ effect }) => effect === "weakens" || effect === "undecided");
}

const VERDICTS = {
  weakens: "this weakens the monitoring",
  undecided: "this may weaken the monitoring",
  strengthens: "this strengthens the monitoring",
  neutral: "the monitoring is as strong as before",
};

export function diffDocument({ changes, assumptions }: Diff, showStacks: boolean): Block[] {
  const where = ({ stacks }: Change): string[] =>
    showStacks
      ? [`In ${stacks.length > 1 ? `${countOf(stacks.length, "stack")}: ` : ""}${shortListOf(stacks)}`]
      : [];
  return [
    { title: `Access Transparency diff: ${changes[0] ? VERDICTS[changes[0].effect] : "nothing changes"}` },
    ...[...groupBy(changes, ({ effect }) => effect)].flatMap(([effect, same]): Block[] => [
      { heading: effect.replace(/^./, (letter) => letter.toUpperCase()) },
      ...merged(same).map((change) => ({
        item: change.message,
        details: [...where(change), ...(change.steps ?? [])],
        json: change.example,
      })),
    ]),
    ...section("Assumed", assumptions),
  ];
}

/** One line for the alerts to which the same thing happens. */
function merged(changes: readonly Change[]): Change[] {
  const parts = changes.map((change) => {
    const [, alert, rest = change.message] = /^The alert (\S+) (.*)$/s.exec(change.message) ?? [];
    return { change, alert, rest };
  });
  return [
    ...groupBy(
      parts,
      ({ change, alert, rest }) => `${alert === undefined} ${change.stacks.join()} ${rest}`,
    ).values(),
  ].map((same) => {
    const [{ change, rest }] = same;
    return same.length === 1
      ? change
      : {
          ...change,
          message: `Each of the alerts ${listOf(same.flatMap(({ alert }) => alert ?? []))} ${rest}`,
        };
  });
}
