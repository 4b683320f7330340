import type { FilterUse } from "../filter-use";

export interface LowerCaseOperator {
  readonly id: "lower-case-operator";
  readonly role: FilterUse["role"];
  readonly word: string;
}

/** Google reads a lower-case `and`, `or` or `not` as text to search for. */
export function lowerCaseOperator({ filter, role }: FilterUse): LowerCaseOperator[] {
  const [word] = filter.misreadOperators;
  return word ? [{ id: "lower-case-operator", role, word }] : [];
}
