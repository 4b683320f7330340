// The values that the solver tries for one field. A field can hold endlessly many, but tests tell only a few
// kinds apart, so one value of each kind is enough.

import { COUNTRIES } from "../log/countries";
import { FIELDS } from "../log/fields";
import { METHODS, PERMISSIONS, REASON_CODES } from "../log/vocabulary";
import { unique } from "../util/collections";
import { formatTime, parseTime } from "../util/time";
import { projectPatternIn } from "./access-queries";
import { candidateLogNames } from "./candidate-log-names";
import { allNames, readNamePattern } from "./name-pattern";
import { samplesOf } from "./pattern-samples";
import { holdsObject, holdsTime, LOG_SEVERITIES } from "./schema";
import { takesPattern, type Comparison, type FieldTest, type Path } from "./tree";
import { toNumber } from "./value-test";

/** Values worth trying for one field. */
export interface Candidates {
  readonly values: readonly unknown[];
  /** True if it is certain that no value passes the tests when none of these does. */
  readonly complete: boolean;
}

/** Tried first, so that an example looks like a real entry. */
const TYPICAL: Readonly<Record<string, readonly unknown[]>> = {
  [FIELDS.reason]: REASON_CODES,
  [FIELDS.method]: METHODS,
  [FIELDS.permission]: PERMISSIONS,
  [FIELDS.country]: ["US", ...COUNTRIES],
  [FIELDS.officeCountry]: ["US", ...COUNTRIES],
  [FIELDS.product]: ["Cloud Storage", "BigQuery", "Compute Engine"],
  [FIELDS.approvals]: ["projects/123456789012/approvalRequests/example"],
  "resource.labels.project_id": ["example-project"],
  "resource.labels.folder_id": ["123456789012"],
  "resource.labels.organization_id": ["123456789012"],
};

const TYPICAL_TIME = "2026-01-01T00:00:00Z";

/** Text that no test asks for. The rare character is for filters that forbid letters of the word. */
const FILLER_WORD = "other";
const RARE_CHARACTER = "§";

/**
 * The values that the tests mention, values next to those, and values that none mentions.
 * The field has to pass the `wanted` tests and fail the `unwanted` ones.
 */
export function candidatesFor(
  path: Path,
  wanted: readonly FieldTest[],
  unwanted: readonly FieldTest[],
): Candidates {
  if (holdsObject(path)) return { values: [{}], complete: true };
  if (path[0] === "severity") return { values: ["NOTICE", ...LOG_SEVERITIES], complete: true };

  const comparisons = [...wanted, ...unwanted]
    .filter((test) => test.kind === "compare")
    .filter((test) => !isProjectPattern(test));
  const literals = unique(comparisons.flatMap(literalsOf));
  if (holdsTime(path)) {
    const readsTimeAsText = comparisons.some(({ op }) => op === ":" || takesPattern(op));
    return { values: [...timesAround(literals), TYPICAL_TIME], complete: !readsTimeAsText };
  }

  const complete = comparisons.every(isCovered);
  const substrings = wanted.filter((test) => !isProjectPattern(test)).flatMap(substringsOf);
  if (path[0] === "logName") {
    const names = candidateLogNames({ wanted, unwanted, literals, substrings });
    return { values: names.values, complete: complete && names.complete };
  }

  const texts = textsContaining(substrings);
  const values = [
    ...(TYPICAL[path.join(".")] ?? []),
    ...literals,
    ...texts,
    ...prefixedMethods(texts, comparisons),
    ...literals.flatMap(neighboursOf),
    "",
  ];
  if (comparisons.some(({ value }) => value === null)) values.push(null);
  return { values, complete };
}

/** Such a pattern is understood in full, so `candidateLogNames` needs no guesses at it. */
function isProjectPattern(test: FieldTest): boolean {
  return projectPatternIn(test) !== undefined;
}

/** Whether the candidates cover every way in which the comparison can come out. */
function isCovered({ op, value }: Comparison): boolean {
  if (!takesPattern(op)) return op === "=" || op === "!=" || op === ":";
  const names = readNamePattern(value ?? "");
  // Of all other patterns, only the one for "not empty" is understood in full.
  if (!names) return value === ".";
  // The candidates hold all of the wanted substrings at once, and not each choice among them.
  const substrings = names.anywhere ?? [];
  return substrings.length <= 1;
}

/** The values that a comparison mentions. */
function literalsOf({ op, value }: Comparison): readonly string[] {
  if (value === null) return [];
  if (!takesPattern(op)) return [value];
  const names = readNamePattern(value);
  return names ? allNames(names) : samplesOf(value);
}

/** Text that helps a value to pass the test by standing anywhere in it. */
function substringsOf(test: FieldTest): readonly string[] {
  if (test.kind !== "compare" || test.value === null) return [];
  if (test.op === ":") return [test.value];
  if (test.op !== "=~") return [];
  const names = readNamePattern(test.value);
  if (names) return names.anywhere ?? [];
  return samplesOf(test.value).slice(0, 1);
}

/** Each time among the literals, with the millisecond after it and the one before. */
function timesAround(literals: readonly string[]): string[] {
  const times = literals.map(parseTime).filter((time) => !Number.isNaN(time));
  return times.flatMap((time) => [time, time + 1, time - 1]).map(formatTime);
}

/** Texts that hold all of the substrings, with and without other text around them. */
function textsContaining(substrings: readonly string[]): string[] {
  if (substrings.length === 0) return [FILLER_WORD, RARE_CHARACTER];
  return [
    substrings.join(" "),
    [FILLER_WORD, ...substrings, FILLER_WORD].join(" "),
    [RARE_CHARACTER, ...substrings, RARE_CHARACTER].join(RARE_CHARACTER),
  ];
}

/** The methods that the tests accept after a prefix, each after a service's prefix and after an internal one. */
function prefixedMethods(prefixes: readonly string[], comparisons: readonly Comparison[]): string[] {
  const methods = comparisons.flatMap(({ value }) => {
    const { anyPrefix = [], servicePrefix = [] } = readNamePattern(value ?? "") ?? {};
    return [...anyPrefix, ...servicePrefix];
  });
  return prefixes.flatMap((prefix) =>
    methods.flatMap((method) => [`${prefix}.${method}`, `${prefix}Internal.${method}`]),
  );
}

/** Texts that contain the literal without being equal to it, and the booleans or numbers next to it. */
function neighboursOf(literal: string): unknown[] {
  const longer = [literal + RARE_CHARACTER, RARE_CHARACTER + literal];
  if (["true", "false"].includes(literal.toLowerCase())) return [...longer, true, false];
  const number = toNumber(literal);
  if (Number.isFinite(number)) return [...longer, number, number + 1, number - 1];
  return longer;
}
