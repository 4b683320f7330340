import { Checker } from "./checker";
import type { Remark } from "./remark";

/** Parses one channel, rule or sink. It returns nothing only if it has recorded a fault. */
export type EntryParser<Value> = (check: Checker, input: unknown) => Value | undefined;

/** One entry of `channels`, `alerts` or `sinks`. It keeps its input and faults, as an override can still change it. */
export interface Entry<Value> {
  readonly input: unknown;
  readonly value: Value | undefined;
  readonly faults: readonly Remark[];
}

export type Entries<Value> = Readonly<Record<string, Entry<Value>>>;

export function parseEntry<Value>(input: unknown, parse: EntryParser<Value>): Entry<Value> {
  const check = new Checker();
  return { input, value: parse(check, input), faults: check.faults };
}

export function parseEntries<Value>(
  check: Checker,
  input: unknown,
  parse: EntryParser<Value>,
): Entries<Value> {
  return Object.fromEntries(check.entries(input).map(([key, item]) => [key, parseEntry(item, parse)]));
}

/** Takes the entries as final: records their faults, and returns the values of those that have one. */
export function acceptEntries<Value>(check: Checker, entries: Entries<Value>): Map<string, Value> {
  const values = new Map<string, Value>();
  for (const [key, { value, faults }] of Object.entries(entries)) {
    check.at(key).include(faults);
    if (value !== undefined) values.set(key, value);
  }
  return values;
}
