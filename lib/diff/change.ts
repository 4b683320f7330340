import type { Declared } from "../deployment/model";
import type { Monitoring } from "../deployment/monitoring-setup";
import type { Resource } from "../deployment/terraform/resource";
import type { LogEntry } from "../log/entry";
import { groupBy } from "../util/collections";
import type { Holdings } from "../deployment/log-storage";

/** From the most to the least in need of a reviewer's attention. */
export const EFFECTS = ["weakens", "undecided", "strengthens", "neutral"] as const;
export type Effect = (typeof EFFECTS)[number];

/** One thing that a change does to the monitoring, in one stack. */
export interface Observation {
  readonly effect: Effect;
  readonly message: string;
  /** An entry that was caught before and is missed now. */
  readonly example?: LogEntry;
  /** What to do instead or besides, where one apply cannot make the change safely. */
  readonly steps?: readonly string[];
}

export interface Located extends Observation {
  readonly stack: string;
  /** The project whose name the message may hold. */
  readonly project?: string;
}

/** One side of a diff. */
export interface Side {
  readonly monitoring: Monitoring;
  readonly holdings: Holdings;
  readonly dependencies: ReadonlySet<Resource>;
}

export function locate(
  owner: Declared & { project?: string; parent?: string },
  observations: readonly Observation[],
): Located[] {
  return observations.map((observation) => ({
    ...observation,
    stack: owner.stack,
    project: owner.project ?? owner.parent?.split("/")[1],
  }));
}

/** Whether Terraform sees one resource in both. Stacks are compared by name, so a renamed stack is taken to keep its state. */
export function keepsAddress(old: Declared, fresh: Declared): boolean {
  return old.address === fresh.address || (fresh.movedFrom?.includes(old.address) ?? false);
}

/** The observation for a number where more is `better`, or where less is; none if it is the same. */
export function trend(
  before: number,
  after: number,
  better: "more" | "less",
  message: string,
): Observation[] {
  if (before === after) return [];
  return [{ effect: after > before === (better === "more") ? "strengthens" : "weakens", message }];
}

/**
 * Pairs old things with new ones by each key in turn, so that a later, looser key sees only what
 * is left. A key of `undefined` pairs with nothing.
 */
export function pairUp<Item>(
  before: readonly Item[],
  after: readonly Item[],
  keys: readonly ((item: Item, side: "before" | "after") => string | undefined)[],
): { pairs: [Item, Item][]; lost: Item[]; gained: Item[] } {
  const pairs: [Item, Item][] = [];
  const lost = new Set(before);
  const gained = new Set(after);
  for (const keyOf of keys) {
    const candidates = groupBy(gained, (item) => keyOf(item, "after"));
    candidates.delete(undefined);
    for (const item of lost) {
      const partner = candidates.get(keyOf(item, "before"))?.shift();
      if (partner === undefined) continue;
      pairs.push([item, partner]);
      lost.delete(item);
      gained.delete(partner);
    }
  }
  return { pairs, lost: [...lost], gained: [...gained] };
}
