import type { Resource } from "../../deployment/terraform/resource";
import { asList, isObject } from "../../util/collections";
import { isPlainObject } from "../../util/structure";
import { isUnknown, printText, type Text } from "../../util/text";
import { isDefault } from "./provider-defaults";

/** One argument at any depth. Numbers and flags are text, and a list of them is sorted. */
export interface Argument {
  /** The path without indexes, such as `conditions.condition_threshold.filter`. */
  readonly pattern: string;
  readonly values: readonly Text[];
  /** Whether a plan or state marks it as sensitive. */
  readonly isSensitive: boolean;
}

interface Place {
  readonly path: string;
  readonly pattern: string;
  readonly sensitive: unknown;
}

/**
 * The arguments of a resource by path, the same whether they come from a configuration or from state. One that
 * has its default value is left out, and so is `depends_on`.
 */
export function argumentsOf({ values, sensitive }: Resource): Map<string, Argument> {
  const found = new Map<string, Argument>();
  collect({ ...values, depends_on: undefined }, { path: "", pattern: "", sensitive }, found);
  return found;
}

function collect(value: unknown, place: Place, found: Map<string, Argument>): void {
  const items: unknown[] = asList(value).filter((item) => item !== null);
  const isNested = (item: unknown): boolean => isPlainObject(item) || Array.isArray(item);
  if (items.some(isNested)) {
    inStableOrder(items).forEach((item, index) =>
      collectBlock(item, within(place, index, items.indexOf(item)), found),
    );
    return;
  }
  const values = items.map((item) => (isUnknown(item) ? item : String(item)));
  const [only, other] = values;
  if (
    only === undefined ||
    (other === undefined && typeof only === "string" && isDefault(place.pattern, only))
  )
    return;
  values.sort((a, b) => (printText(a) < printText(b) ? -1 : 1));
  found.set(place.path, {
    pattern: place.pattern,
    values,
    isSensitive: asList(place.sensitive).includes(true),
  });
}

function collectBlock(block: unknown, place: Place, found: Map<string, Argument>): void {
  if (!isPlainObject(block)) return collect(block, place, found);
  for (const [key, value] of Object.entries(block)) {
    const dot = place.path === "" ? "" : ".";
    const sensitive = isObject(place.sensitive) ? place.sensitive[key] : place.sensitive;
    collect(value, { path: place.path + dot + key, pattern: place.pattern + dot + key, sensitive }, found);
  }
}

/** The first block has no index, because a configuration writes a single block without a list. */
function within({ path, pattern, sensitive }: Place, index: number, givenIndex: number): Place {
  return {
    path: index === 0 ? path : `${path}[${index}]`,
    pattern,
    sensitive: Array.isArray(sensitive) ? (sensitive[givenIndex] as unknown) : sensitive,
  };
}

/** A metric's labels are a set, which state holds in an order of its own. */
function inStableOrder(blocks: readonly unknown[]): readonly unknown[] {
  const keyOf = (block: unknown): string =>
    isObject(block) && typeof block.key === "string" ? block.key : "";
  return blocks.toSorted((a, b) => Number(keyOf(a) > keyOf(b)) - Number(keyOf(a) < keyOf(b)));
}
