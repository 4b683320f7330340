import { groupBy } from "../util/collections";

export type Side = "before" | "after";

export interface Pairing<Item> {
  readonly pairs: [old: Item, fresh: Item][];
  readonly removed: Item[];
  readonly added: Item[];
}

/**
 * Pairs old things with new ones by each key in turn, so that a later, looser key sees only what
 * is left. A key of `undefined` pairs with nothing.
 */
export function pairUp<Item>(
  before: readonly Item[],
  after: readonly Item[],
  keys: readonly ((item: Item, side: Side) => unknown)[],
): Pairing<Item> {
  const pairs: [Item, Item][] = [];
  const removed = new Set(before);
  const added = new Set(after);
  for (const keyOf of keys) {
    const candidates = groupBy(added, (item) => keyOf(item, "after"));
    candidates.delete(undefined);
    for (const item of removed) {
      const partner = candidates.get(keyOf(item, "before"))?.shift();
      if (partner === undefined) continue;
      pairs.push([item, partner]);
      removed.delete(item);
      added.delete(partner);
    }
  }
  return { pairs, removed: [...removed], added: [...added] };
}
