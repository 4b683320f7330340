/** What an entry of an accept file is about. */
export interface Target {
  /** A change's id, or a finding's kind. */
  readonly id: string;
  /** Where a finding is. There is none for a change, or for a finding on the whole deployment. */
  readonly resource?: string;
  /** A finding's stack. Without it, an entry applies only to a deployment of one stack. */
  readonly stack?: string;
}

/** A team's decision to live with one change or finding. */
export interface Entry extends Target {
  readonly reason: string;
  /** The first moment, in milliseconds, at which the entry accepts nothing. */
  readonly until?: number;
  /** Where it starts in its file. */
  readonly line: number;
}

/** Stands for the reason in the lines to paste. */
export const PLACEHOLDER_REASON = "FILL IN WHY";

/** A kind of change and a hash. No kind of finding ends like that. */
const CHANGE_ID = /^[\w-]+-[0-9a-f]{24}$/;

export function isChangeId(id: string): boolean {
  return CHANGE_ID.test(id);
}

/** Text that is equal exactly for equal targets. */
export function targetKey({ id, resource = "", stack = "" }: Target): string {
  return JSON.stringify([id, resource, stack]);
}
