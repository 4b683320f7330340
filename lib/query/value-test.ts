// How Cloud Logging compares one value of an entry with the literal in a filter.

import { logIdOf, parentOf } from "../log/log-names";
import { memoize } from "../util/collections";
import { parseTime } from "../util/time";
import { regexTest } from "./regex";
import { holdsTime, LOG_SEVERITIES } from "./schema";
import { takesPattern, type Comparison, type FieldTest, type Operator, type Path } from "./tree";

/** Whether one value passes. */
export type ValueTest = (value: unknown) => boolean;

/** Text in the form in which Google compares it: after NFKC normalization and case folding. */
export function fold(text: string): string {
  // JavaScript has no case folding. Going through upper case turns ß into ss, and leaves only the final sigma.
  return text.normalize("NFKC").toUpperCase().toLowerCase().replaceAll("ς", "σ");
}

/** The number that a literal spells, or `NaN`. `Number` alone would read blank text as 0. */
export function toNumber(literal: string): number {
  return literal.trim() === "" ? NaN : Number(literal);
}

/** What a field test asks of one value: of the field itself, or of one element if it is a list. */
export function valueTest(test: FieldTest): ValueTest {
  switch (test.kind) {
    case "present":
      return (value) => value !== null;
    case "logId":
      return (value) => typeof value === "string" && logIdOf(value) === test.id;
    case "source": {
      const parents = new Set(test.parents);
      return (value) => typeof value === "string" && parents.has(parentOf(value));
    }
    case "compare":
      return comparisonTest(test);
  }
}

/** Booleans are ordered as these numbers. */
const BOOLEAN_RANKS = new Map([
  ["false", 0],
  ["true", 1],
]);

/** The literal is converted to the type of the value that it meets. */
function comparisonTest({ path, op, value: literal }: Comparison): ValueTest {
  if (literal === null) return nullTest(op);
  // Log values repeat, and folding or matching them is the costly part of a replay.
  const testString = memoize(stringTest(path, op, literal));
  const isEquality = op === "=";
  const number = toNumber(literal);
  const booleanRank = BOOLEAN_RANKS.get(literal.toLowerCase()) ?? NaN;
  return (value) => {
    if (typeof value === "string") return (isEquality && value === literal) || testString(value);
    if (typeof value === "number") return ordered(op, value, number);
    if (typeof value === "boolean") return ordered(op, Number(value), booleanRank);
    return false;
  };
}

/** A comparison with `NULL_VALUE`. */
function nullTest(op: Operator): ValueTest {
  if (op === "=") return (value) => value === null;
  if (op === "!=") return (value) => value !== null;
  return () => false;
}

function stringTest(path: Path, op: Operator, literal: string): (text: string) => boolean {
  if (takesPattern(op)) {
    const matches = regexTest(literal);
    return op === "=~" ? matches : (text) => !matches(text);
  }
  const folded = fold(literal);
  if (op === ":") return (text) => fold(text).includes(folded);
  if (path[0] === "severity") return (text) => ordered(op, severityRank(text), severityRank(literal));
  if (holdsTime(path)) return (text) => ordered(op, parseTime(text), parseTime(literal));
  return (text) => ordered(op, fold(text), folded);
}

/** Google numbers the severities 0, 100, 200 and so on, and a filter can give the number for the name. */
const SEVERITY_STEP = 100;

function severityRank(text: string): number {
  const index = LOG_SEVERITIES.indexOf(text.toUpperCase());
  return index < 0 ? Number(text) : index * SEVERITY_STEP;
}

/** A literal that does not convert to the field's type (NaN here) fails every comparison, `!=` too. */
function ordered<Value extends string | number>(op: Operator, left: Value, right: Value): boolean {
  switch (op) {
    case "=":
    case ":":
      return left === right;
    case "!=":
      return left < right || left > right;
    case "<":
      return left < right;
    case "<=":
      return left <= right;
    case ">":
      return left > right;
    case ">=":
      return left >= right;
    default:
      return false;
  }
}
