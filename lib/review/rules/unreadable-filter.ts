import type { FilterProblem } from "../../deployment/doubt";
import type { FilterUse } from "../filter-use";

export type UnreadableFilter =
  | { readonly id: "invalid-filter"; readonly cause: "logging-filter"; readonly doubt: FilterProblem }
  | { readonly id: "cannot-evaluate"; readonly cause: "filter"; readonly doubt: FilterProblem };

/** Google rejects an invalid filter. One that is unknown, or beyond the parser, may well be sound. */
export function unreadableFilter({ filter }: FilterUse): UnreadableFilter[] {
  const doubt = filter.problem;
  if (!doubt) return [];
  if (doubt.kind === "invalid-filter") return [{ id: "invalid-filter", cause: "logging-filter", doubt }];
  return [{ id: "cannot-evaluate", cause: "filter", doubt }];
}
