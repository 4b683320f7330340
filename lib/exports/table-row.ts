import { DOCUMENTED_FIELDS } from "../log/fields";
import { respell, TOP_LEVEL_FIELDS } from "../query/schema";
import { isObject, memoize } from "../util/collections";
import { parseIfJson } from "../util/json";

const PAYLOAD_KEYS = DOCUMENTED_FIELDS.flatMap((field) => field.split(".").slice(1));

/** A payload key as Logging spells it. BigQuery lower-cases these, and writes `@type` as `_type`. */
export const payloadKey = memoize((key) =>
  /^[_@]type$/i.test(key) ? "@type" : (respell(key, PAYLOAD_KEYS) ?? key),
);

/** The log entry in a row of a BigQuery sink's table, of a linked dataset, or of a CSV. */
export function fromTableRow(row: Readonly<Record<string, unknown>>): Record<string, unknown> {
  const entry: Record<string, unknown> = {};
  for (const [column, cell] of Object.entries(row)) {
    // A typed payload has a column of its own, such as jsonpayload_audit_transparencylog.
    const key = respell(column.replace(/^((?:json|proto)payload)_.*/i, "$1"), TOP_LEVEL_FIELDS);
    const isPayload = key === "jsonPayload";
    const value = key && restore(isPayload && typeof cell === "string" ? parseIfJson(cell) : cell, isPayload);
    if (key && value !== undefined) entry[key] = value;
  }
  return entry;
}

/** A table writes an absent value as null or an empty list. */
function restore(value: unknown, inPayload: boolean): unknown {
  if (Array.isArray(value))
    return value.length > 0 ? value.map((item) => restore(item, inPayload) ?? {}) : undefined;
  if (!isObject(value)) return value ?? undefined;
  const pairs = Object.entries(value).flatMap(([written, cell]): [string, unknown][] => {
    const key = inPayload || written === "_type" ? payloadKey(written) : written;
    const restored =
      key === "logAccessed" && typeof cell === "string"
        ? cell.toLowerCase() === "true"
        : restore(cell, inPayload);
    return restored === undefined ? [] : [[key, restored]];
  });
  return pairs.length > 0 ? Object.fromEntries(pairs) : undefined;
}
