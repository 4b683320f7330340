// Label extractors, with which a log-based metric or a log-match alert takes a label's value from an entry.

import { memoize } from "../util/collections";
import { someValue } from "./evaluate";
import { parse } from "./parse";
import { QueryError } from "./query-error";
import { regexCapture } from "./regex";
import type { Path, Query } from "./tree";

/** A label extractor of a metric or log-match alert. */
export interface Extractor {
  /** The field that it reads. */
  readonly path: Path;
  /** The first value that matches, even in a list; `""` if there is none. */
  readonly extract: (entry: unknown) => string;
}

const EXTRACT = /^EXTRACT\((?<field>.+)\)$/s;
const REGEXP_EXTRACT = /^REGEXP_EXTRACT\((?<field>[^,]+),\s*(?<pattern>".*")\s*\)$/s;

/**
 * Parses `EXTRACT(field)` or `REGEXP_EXTRACT(field, "pattern")`.
 *
 * @throws QueryError
 */
export const parseExtractor = memoize((text): Extractor => {
  const query = parseArguments(text.trim());
  if (!query || !("path" in query))
    throw new QueryError("unsupported", `the extractor ${text} is not modelled`);
  if (query.kind === "present") return extractorOf(query.path, (value) => value);

  const { groups, capture } = regexCapture(query.value ?? "");
  if (groups !== 1) throw new QueryError("invalid", `the extractor ${text} needs exactly one capture group`);
  return extractorOf(query.path, memoize(capture));
});

/** An extractor's field and pattern are written as in a filter, so they are parsed as a test of that field. */
function parseArguments(text: string): Query | undefined {
  const whole = EXTRACT.exec(text)?.groups;
  if (whole) return parse(`${whole.field}:*`).query;
  const part = REGEXP_EXTRACT.exec(text)?.groups;
  if (part) return parse(`${part.field}=~${part.pattern}`).query;
  return undefined;
}

function extractorOf(path: Path, capture: (value: string) => string | undefined): Extractor {
  // `someValue` stops at the first value that passes but does not return it, so the test leaves it here.
  let captured: string | undefined;
  const tryCapture = (value: unknown): boolean => {
    if (typeof value === "object") return false;
    captured = capture(`${value as string}`);
    return captured !== undefined;
  };
  const extract = (entry: unknown): string => {
    if (!someValue(entry, path, tryCapture)) return "";
    return captured ?? "";
  };
  return { path, extract };
}
