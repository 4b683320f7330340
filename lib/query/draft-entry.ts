import type { LogEntry } from "../log/entry";
import { FIELDS, LIST_KEYS } from "../log/fields";
import { isAccessLog, parentOf } from "../log/log-names";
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
  for (const { path, values } of [...fields].sort((a, b) => a.path.length - b.path.length))
    write(entry, path, values);
  if (words.length > 0) write(entry, ["labels", "text"], [words.join(" ")]);
  return entry;
}

function write(entry: Draft, path: Path, values: readonly unknown[]): void {
  if (values.length === 0 || path.includes("__proto__")) return;
  const listAt =
    path[0] === "jsonPayload" && LIST_KEYS.includes(path[1] ?? "") ? 2 : values.length > 1 ? path.length : 0;
  values.forEach((value, index) => {
    const steps = listAt > 0 ? [...path.slice(0, listAt), index, ...path.slice(listAt)] : [...path];
    const last = steps.pop() as string | number;
    const holder = steps.reduce<Draft>((parent, step, depth) => {
      const isList = typeof (steps[depth + 1] ?? last) === "number";
      if (!(isList ? Array.isArray(parent[step]) : isObject(parent[step]))) parent[step] = isList ? [] : {};
      return parent[step] as Draft;
    }, entry);
    holder[last] = isObject(value) ? {} : value;
  });
}

const ENVELOPE = { insertId: "example", timestamp: "2026-01-01T00:00:00Z", severity: "NOTICE" };

const PAYLOAD = {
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
  const [kind = "", id] = parentOf(String(draft.logName)).split("/");
  const ownId = { [`resource.labels.${kind.slice(0, -1)}_id`]: id };
  let entry = draft;
  for (const [field, value] of Object.entries({ ...ENVELOPE, ...ownId, ...(withPayload ? PAYLOAD : {}) })) {
    const path = field.split(".");
    if (!(field in ownId) && someValue(entry, path, () => true)) continue;
    const fuller = structuredClone(entry);
    write(fuller, path, [value]);
    if (matches(fuller)) entry = fuller;
  }
  return entry as unknown as LogEntry;
}
