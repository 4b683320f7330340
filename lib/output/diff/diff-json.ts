import type { Effect } from "../../diff/change";
import type { Change, Diff } from "../../diff/diff";
import type { LogEntry } from "../../log/entry";
import { describeAssumption } from "../words/doubts";
import { describeFact } from "./describe-fact";
import { printSentence } from "./sentence";

export interface ChangeJson {
  readonly effect: Effect;
  readonly message: string;
  readonly example?: LogEntry;
  readonly steps?: readonly string[];
  readonly stacks: readonly string[];
}

/** What `diff --format json` prints. */
export interface DiffJson {
  readonly changes: readonly ChangeJson[];
  readonly assumptions: readonly string[];
}

export function changeJson({ effect, fact, example, stacks }: Change): ChangeJson {
  const sentence = describeFact(fact);
  return { effect, message: printSentence(sentence), example, steps: sentence.steps, stacks };
}

export function diffJson({ changes, assumptions }: Diff): DiffJson {
  return { changes: changes.map(changeJson), assumptions: assumptions.map(describeAssumption) };
}
