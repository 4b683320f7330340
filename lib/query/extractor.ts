import { memoize } from "../util/collections";
import { someValue } from "./evaluate";
import { parse } from "./parse";
import { QueryError } from "./query-error";
import { regexCapture } from "./regex";
import type { Path } from "./tree";

/** A label extractor of a metric or log-match alert. */
export interface Extractor {
  readonly path: Path;
  /** The first value that matches, even in a list; `""` if there is none. */
  readonly extract: (entry: unknown) => string;
}

/**
 * Parses `EXTRACT(field)` or `REGEXP_EXTRACT(field, "pattern")`.
 *
 * @throws QueryError
 */
export const parseExtractor = memoize((text): Extractor => {
  const [, plain, field, pattern] =
    /^(?:EXTRACT\((.+)\)|REGEXP_EXTRACT\(([^,]+),\s*(".*")\s*\))$/s.exec(text.trim()) ?? [];
  const query = (plain ?? field) ? parse(plain ? `${plain}:*` : `${field}=~${pattern}`).query : undefined;
  if (!query || !("path" in query))
    throw new QueryError("unsupported", `the extractor ${text} is not modelled`);

  let capture = (value: string): string | undefined => value;
  if (query.kind === "compare") {
    const regex = regexCapture(query.value ?? "");
    if (regex.groups !== 1)
      throw new QueryError("invalid", `the extractor ${text} needs exactly one capture group`);
    capture = memoize(regex.capture);
  }
  let found: string | undefined;
  const keep = (value: unknown): boolean =>
    typeof value !== "object" && (found = capture(`${value as string}`)) !== undefined;
  return { path: query.path, extract: (entry) => (someValue(entry, query.path, keep) ? (found ?? "") : "") };
});
