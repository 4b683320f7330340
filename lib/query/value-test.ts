import { logIdOf, parentOf } from "../log/log-names";
import { memoize } from "../util/collections";
import { parseTime } from "../util/time";
import { regexTest } from "./regex";
import { holdsTime, LOG_SEVERITIES } from "./schema";
import type { Comparison, FieldTest, Operator } from "./tree";

export type ValueTest = (value: unknown) => boolean;

/** Google compares strings after NFKC case folding. */
export function fold(text: string): string {
  return text.normalize("NFKC").toUpperCase().toLowerCase().replaceAll("ς", "σ");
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

function comparisonTest({ path, op, value: literal }: Comparison): ValueTest {
  if (literal === null) return (value) => (op === "=" ? value === null : op === "!=" && value !== null);
  const asNumber = path[0] === "severity" ? severityRank : holdsTime(path) ? parseTime : undefined;
  // Log values repeat, and folding or matching them is the costly part of a replay.
  const testString = memoize(stringTest(op, literal, asNumber));
  const isEquality = op === "=";
  const number = literal.trim() === "" ? NaN : Number(literal);
  const truth = ["false", "true"].indexOf(literal.toLowerCase());
  return (value) => {
    if (typeof value === "string") return (isEquality && value === literal) || testString(value);
    if (typeof value === "number") return ordered(op, value, number);
    return typeof value === "boolean" && truth >= 0 && ordered(op, Number(value), truth);
  };
}

function stringTest(
  op: Operator,
  literal: string,
  asNumber?: (text: string) => number,
): (text: string) => boolean {
  if (op === "=~" || op === "!~") {
    const matches = regexTest(literal);
    return (text) => matches(text) === (op === "=~");
  }
  const folded = fold(literal);
  if (op === ":") return (text) => fold(text).includes(folded);
  if (asNumber) return (text) => ordered(op, asNumber(text), asNumber(literal));
  return (text) => ordered(op, fold(text), folded);
}

function severityRank(text: string): number {
  const index = LOG_SEVERITIES.indexOf(text.toUpperCase());
  return index < 0 ? Number(text) : index * 100;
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
