import { acceptNothing, type Acceptance } from "../../accept/acceptance";
import type { Effect } from "../../diff/change";
import type { Change, Diff } from "../../diff/diff";
import type { LogEntry } from "../../log/entry";
import { acceptanceJson, type AcceptanceJson } from "../accept/acceptance-json";
import { describeAssumption } from "../words/doubts";
import { describeFact } from "./describe-fact";
import { printSentence } from "./sentence";

export interface ChangeJson {
  readonly id: string;
  readonly effect: Effect;
  readonly message: string;
  readonly example?: LogEntry;
  readonly steps?: readonly string[];
  readonly stacks: readonly string[];
  /** The reason, if the change is accepted. */
  readonly accepted?: string;
}

/** What `diff --format json` prints. */
export interface DiffJson extends AcceptanceJson {
  readonly changes: readonly ChangeJson[];
  readonly assumptions: readonly string[];
}

export function changeJson(change: Change, { reasons }: Acceptance): ChangeJson {
  const { id, effect, fact, example, stacks } = change;
  const sentence = describeFact(fact);
  const message = printSentence(sentence);
  return { id, effect, message, example, steps: sentence.steps, stacks, accepted: reasons.get(change) };
}

export function diffJson({ changes, assumptions }: Diff, acceptance = acceptNothing({ changes })): DiffJson {
  return {
    changes: changes.map((change) => changeJson(change, acceptance)),
    assumptions: assumptions.map(describeAssumption),
    ...acceptanceJson(acceptance),
  };
}
