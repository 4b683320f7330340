// Turns the values that the solver has found into a log entry, and fills that out until it looks like a real one.

import type { LogEntry } from "../log/entry";
import { FIELDS, LIST_KEYS } from "../log/fields";
import { isAccessLog } from "../log/log-names";
import { isObject } from "../util/collections";
import { compile, someValue } from "./evaluate";
import type { Path, Query } from "./tree";

/** The part of a log entry that a query needs. */
export type Draft = Record<string, unknown>;

/** An entry with these values in these fields, and these words somewhere. */
export function draftEntry(
  fields: Iterable<{ path: Path; values: readonly unknown[] }>,
  words: readonly string[],
): Draft {
  const entry: Draft = {};
  // Writing an object empties it, so it has to come before the fields inside it.
  const outermostFirst = [...fields].sort((a, b) => a.path.length - b.path.length);
  for (const { path, values } of outermostFirst) write(entry, path, values);
  if (words.length > 0) write(entry, ["labels", "text"], [words.join(" ")]);
  return entry;
}

/** A key of an object, or an index of a list. */
type Step = string | number;

/** Gives a field its values, each in a list element of its own if the field leads through a list. */
function write(entry: Draft, path: Path, values: readonly unknown[]): void {
  if (path.includes("__proto__")) return;
  const list = pathOfList(path, values);
  for (const [index, value] of values.entries()) {
    const steps = list ? [...list, index, ...path.slice(list.length)] : path;
    writeAt(entry, steps, isObject(value) ? {} : value);
  }
}

/** The start of the path that names a list: a documented one, or the field itself if it has several values. */
function pathOfList(path: Path, values: readonly unknown[]): Path | undefined {
  const [root, key = ""] = path;
  if (root === "jsonPayload" && LIST_KEYS.includes(key)) return [root, key];
  return values.length > 1 ? path : undefined;
}

/** Sets one value, making the objects and lists on the way to it. */
function writeAt(holder: Draft, [step, ...rest]: readonly Step[], value: unknown): void {
  if (step === undefined) return;
  const [next] = rest;
  if (next === undefined) {
    holder[step] = value;
    return;
  }
  if (typeof next === "number" && !Array.isArray(holder[step])) holder[step] = [];
  if (typeof next === "string" && !isObject(holder[step])) holder[step] = {};
  writeAt(holder[step] as Draft, rest, value);
}

const ORDINARY_ENVELOPE = { insertId: "example", timestamp: "2026-01-01T00:00:00Z", severity: "NOTICE" };

const ORDINARY_PAYLOAD = {
  [FIELDS.reason]: "CUSTOMER_INITIATED_SUPPORT",
  [FIELDS.method]: "GoogleInternal.Read",
  [FIELDS.product]: "Cloud Storage",
  [FIELDS.country]: "US",
};

/** Fills a draft with ordinary values wherever it then still matches the query. */
export function completeEntry(
  draft: Draft,
  query: Query,
  withPayload = isAccessLog(String(draft.logName)),
): LogEntry {
  const matches = compile(query);
  let entry = draft;
  const setIfStillMatching = (path: Path, value: unknown): void => {
    const fuller = structuredClone(entry);
    write(fuller, path, [value]);
    if (matches(fuller)) entry = fuller;
  };
  const fillGaps = (ordinary: Readonly<Record<string, string>>): void => {
    for (const [field, value] of Object.entries(ordinary)) {
      const path = field.split(".");
      const hasValue = someValue(entry, path, () => true);
      if (!hasValue) setIfStillMatching(path, value);
    }
  };

  fillGaps(ORDINARY_ENVELOPE);
  // The solver chose this label apart from the log name, so it is replaced even if it has a value.
  const { path, id } = parentLabel(String(draft.logName));
  setIfStillMatching(path, id);
  if (withPayload) fillGaps(ORDINARY_PAYLOAD);
  return entry as unknown as LogEntry;
}

/** The resource label that repeats a log name's parent: `project_id` with `acme` for `projects/acme`. */
function parentLabel(logName: string): { path: Path; id: string | undefined } {
  const [collection = "", id] = logName.split("/");
  const kind = collection.slice(0, -"s".length);
  return { path: `resource.labels.${kind}_id`.split("."), id };
}
