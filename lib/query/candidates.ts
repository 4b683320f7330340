import { COUNTRIES } from "../log/countries";
import { FIELDS } from "../log/fields";
import { ACCESS_LOG_IDS, logName } from "../log/log-names";
import { METHODS, PERMISSIONS, REASON_CODES } from "../log/vocabulary";
import { unique } from "../util/collections";
import { formatTime, parseTime } from "../util/time";
import { readNamePattern } from "./name-pattern";
import { holdsObject, holdsTime, LOG_SEVERITIES } from "./schema";
import type { Comparison, FieldTest, Path } from "./tree";

/** Values worth trying for one field. */
export interface Candidates {
  readonly values: readonly unknown[];
  /** Whether some value passes the tests only if one of these does. */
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

/** Stands around and between wanted substrings. The second is for filters that forbid letters of the first. */
const FILLERS = ["other", "§"];

/** The values that the tests mention, values next to those, and values that none mentions. */
export function candidatesFor(
  path: Path,
  wanted: readonly FieldTest[],
  unwanted: readonly FieldTest[],
): Candidates {
  if (holdsObject(path)) return { values: [{}], complete: true };
  if (path[0] === "severity") return { values: ["NOTICE", ...LOG_SEVERITIES], complete: true };
  const comparisons = [...wanted, ...unwanted].filter((test) => test.kind === "compare");
  const literals = unique(comparisons.flatMap(literalsOf));
  if (holdsTime(path)) {
    const times = literals.map(parseTime).filter((time) => !Number.isNaN(time));
    const values = times.flatMap((time) => [time, time + 1, time - 1]).map(formatTime);
    return {
      values: [...values, "2026-01-01T00:00:00Z"],
      complete: comparisons.every(({ op }) => !/[:~]/.test(op)),
    };
  }
  const complete = comparisons.every(isExact);
  const substrings = wanted.flatMap((test) =>
    test.kind === "compare" && /^(:|=~)$/.test(test.op) ? substringsOf(test) : [],
  );
  if (path[0] === "logName") return { values: logNames(wanted, unwanted, literals, substrings), complete };

  const padded = FILLERS.map((filler) => [filler, ...substrings, filler].join(filler === "§" ? "§" : " "));
  const stems = substrings.length > 0 ? [substrings.join(" "), ...padded] : FILLERS;
  const endings = comparisons.flatMap((test) => {
    const names = readNamePattern(test.value ?? "");
    return [...(names?.anyPrefix ?? []), ...(names?.servicePrefix ?? [])];
  });
  const values = [
    ...(TYPICAL[path.join(".")] ?? []),
    ...literals,
    ...stems,
    ...stems.flatMap((stem) =>
      endings.flatMap((ending) => [`${stem}.${ending}`, `${stem}Internal.${ending}`]),
    ),
    ...literals.flatMap((literal) => [`${literal}§`, `§${literal}`, ...typedNeighbours(literal)]),
    "",
    ...(comparisons.some(({ value }) => value === null) ? [null] : []),
  ];
  return { values, complete };
}

/** Whether the candidates cover every way in which the comparison can come out. */
function isExact({ op, value }: Comparison): boolean {
  if (op === "=~" || op === "!~") {
    const names = readNamePattern(value ?? "");
    return names ? (names.anywhere?.length ?? 0) <= 1 : value === ".";
  }
  return op === "=" || op === "!=" || op === ":";
}

function literalsOf({ op, value }: Comparison): readonly string[] {
  if (value === null) return [];
  if (op !== "=~" && op !== "!~") return [value];
  const names = readNamePattern(value);
  return names ? Object.values(names).flat() : samplesOf(value);
}

function substringsOf(test: Comparison): readonly string[] {
  const names = test.op === "=~" ? readNamePattern(test.value ?? "") : undefined;
  return names ? (names.anywhere ?? []) : literalsOf(test).slice(0, 1);
}

/** Guesses at strings that a pattern matches. A wrong guess is harmless: every candidate is tested. */
function samplesOf(pattern: string): string[] {
  const flat = pattern
    .replace(/\(\?[a-z]+\)|(?<=\()\?:|(?<![[\\])[\^$]/g, "")
    .replace(/\\d/g, "0")
    .replace(/\\w/g, "a")
    .replace(/\\s/g, " ")
    .replace(/\[\^[^\]]*\]/g, "x")
    .replace(/\[(.)[^\]]*\]/g, "$1")
    .replace(/(.)\{(\d{1,2})(,\d*)?\}/g, (_, char: string, times: string) => char.repeat(Number(times)))
    .replace(/[^)][*?]|[+*?\\]/g, "");
  const expand = (text: string, budget: number): string[] => {
    const group = budget > 0 ? /\(([^()]*)\)/.exec(text) : null;
    if (!group) return text.split("|");
    const options = (group[1] ?? "").split("|");
    const rest = Math.floor(budget / options.length) - 1;
    return options.flatMap((option) =>
      expand(
        text.replace(group[0], () => option),
        rest,
      ),
    );
  };
  return expand(flat, 64);
}

function typedNeighbours(literal: string): unknown[] {
  if (/^(true|false)$/i.test(literal)) return [true, false];
  const number = literal.trim() === "" ? NaN : Number(literal);
  return Number.isFinite(number) ? [number, number + 1, number - 1] : [];
}

function logNames(
  wanted: readonly FieldTest[],
  unwanted: readonly FieldTest[],
  literals: readonly string[],
  substrings: readonly string[],
): string[] {
  const tests = [...wanted, ...unwanted];
  const named = literals.flatMap(
    (literal) => /(?:projects|folders|organizations)\/[^/]+/i.exec(literal)?.[0] ?? [],
  );
  // A piece of a log's name is not taken for a piece of a project id.
  const pieces = substrings
    .map((text) => text.replace(/^\/|\/(logs.*)?$/g, ""))
    .filter(
      (text) =>
        /^[a-z0-9-]+$/i.test(text) && !/transparen|audit|^(projects|folders|organizations)$/i.test(text),
    );
  const stems = unique([...named, ...named.map((parent) => `${parent}0`)]);
  const parents = [
    ...tests.flatMap((test) => (test.kind === "source" ? test.parents : [])),
    ...stems,
    "projects/example-project",
    "projects/zzzzzz",
    "organizations/123456789012",
    "organizations/9",
    "folders/123456789012",
    "folders/9",
    ...(pieces.length > 0
      ? [...stems, "projects/", "folders/", "organizations/"].map((stem) => stem + pieces.join("-"))
      : []),
  ];
  const required = wanted.flatMap((test) => (test.kind === "logId" ? [test.id] : []));
  const mentioned = literals.map((literal) => literal.replace(/^.*\/logs\//, "").replaceAll("/", "-"));
  const ids = required.length > 0 ? required : [...ACCESS_LOG_IDS, ...mentioned, "other"];
  return unique(parents).flatMap((parent) => unique(ids).map((id) => logName(parent, id)));
}
