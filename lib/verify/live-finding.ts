import type { Resource } from "../deployment/terraform/resource";
import { FINDINGS, type Finding } from "../review/finding";
import type { LiveProblem } from "../review/live-problem";

/** @param at the resource of the code that the problem concerns */
export function liveFinding(problem: LiveProblem, at: Pick<Resource, "stack" | "address">): Finding {
  return { id: problem.id, level: FINDINGS[problem.id], stack: at.stack, resource: at.address, problem };
}
