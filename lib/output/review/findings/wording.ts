import type { FindingId } from "../../../review/finding";
import type { Problem } from "../../../review/rule-list";

export type ProblemOf<Id extends FindingId> = Extract<Problem, { readonly id: Id }>;

/** For each id, what is wrong and what to do about it, as whole sentences. */
export type Wordings = {
  readonly [Id in FindingId]: {
    readonly message: (problem: ProblemOf<Id>) => string;
    readonly fix: string;
  };
};
