import type { Declared } from "../deployment/model";
import type { Resource } from "../deployment/terraform/resource";
import type { ResourceName } from "../google/resource-name";
import type { LogEntry } from "../log/entry";
import type { Fact } from "./facts";

/** From the most to the least in need of a reviewer's attention. */
export const EFFECTS = ["weakens", "undecided", "strengthens", "neutral"] as const;
export type Effect = (typeof EFFECTS)[number];

/** One thing that happens to the monitoring, with a verdict on it. */
export interface Verdict {
  readonly effect: Effect;
  readonly fact: Fact;
  /** An entry that was caught before and is missed now. */
  readonly example?: LogEntry;
  /** Old and new values that the fact leaves out, such as whole filters or secrets. They enter its id, and are never shown. */
  readonly basis?: unknown;
  /** The resources, old or new, whose edit this verdict accounts for, besides the one in whose stack it falls. */
  readonly explains?: readonly Resource[];
}

/** A verdict in one stack. */
export interface StackChange extends Verdict {
  readonly stack: string;
  /** The project that the stack is about. Like stacks differ by it. */
  readonly project?: ResourceName;
}

/** Says in whose stack some verdicts fall. */
export function inStackOf(
  { resource }: Declared,
  project: ResourceName | undefined,
  verdicts: readonly Verdict[],
): StackChange[] {
  return verdicts.map((verdict) => ({
    ...verdict,
    explains: [resource, ...(verdict.explains ?? [])],
    stack: resource.stack,
    project,
  }));
}

/** The verdict on a setting of which more is better, or less is; none if it stays the same. */
export function trend(
  better: "more" | "less",
  fact: Fact & { readonly before: number | boolean; readonly after: number | boolean },
): Verdict[] {
  if (fact.before === fact.after) return [];
  const grows = fact.after > fact.before;
  return [{ effect: grows === (better === "more") ? "strengthens" : "weakens", fact }];
}

export function needsAttention({ effect }: Pick<Verdict, "effect">): boolean {
  return effect === "weakens" || effect === "undecided";
}
