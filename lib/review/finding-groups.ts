import { generalize } from "../deployment/generalize";
import { groupBy } from "../util/collections";
import { sameStructure, structureKey } from "../util/structure";
import type { Finding } from "./finding";
import type { Problem } from "./rule-list";
import { mainProjectOf, type StackParts } from "./stack-parts";

/** Findings that differ only in where they are, and in their stack's project and the names made from it. */
export interface FindingGroup {
  /** Its names are generalized if the findings differ in them. */
  readonly problem: Problem;
  readonly findings: readonly [Finding, ...Finding[]];
}

export function groupFindings(
  findings: readonly Finding[],
  stacks: ReadonlyMap<string, StackParts>,
): FindingGroup[] {
  const generalProblem = ({ problem, stack }: Finding): Problem => {
    const parts = stacks.get(stack);
    return generalize(problem, parts && mainProjectOf(parts));
  };
  const groups = groupBy(findings, (finding) => structureKey(generalProblem(finding)));
  return [...groups.values()].map((alike) => {
    const [first] = alike;
    const areEqual = alike.every(({ problem }) => sameStructure(problem, first.problem));
    return { problem: areEqual ? first.problem : generalProblem(first), findings: alike };
  });
}
