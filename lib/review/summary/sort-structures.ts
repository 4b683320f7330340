import { structureKey } from "../../util/structure";

/** The items in an order that depends only on what they hold. */
export function sortStructures<Item>(items: readonly Item[]): Item[] {
  return items
    .map((item) => ({ item, key: structureKey(item) }))
    .sort((a, b) => Number(a.key > b.key) - Number(a.key < b.key))
    .map(({ item }) => item);
}
