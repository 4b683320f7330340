// Writes a query tree as filter text.

import { sameItems } from "../util/collections";
import { textOfStandIn } from "./stand-in";
import {
  isAlways,
  isJunction,
  isNever,
  or,
  source,
  type Comparison,
  type Junction,
  type Path,
  type Query,
} from "./tree";

const NEEDS_ESCAPE = /["\\\n\r\t]/g;
const ESCAPES: Readonly<Record<string, string>> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

/** A key that needs no quotes: a word such as `reason` or `@type` that is not a keyword. */
const BARE_KEY = /^(?!(AND|OR|NOT)$)@?\w+$/;

/** Text as a quoted value. This is the one place where text enters a filter. */
export function quote(text: string): string {
  const escaped = text.replace(NEEDS_ESCAPE, (char) => ESCAPES[char] ?? `\\${char}`);
  return `"${escaped}"`;
}

/** The query on one line. Every mix of AND and OR has parentheses, because OR binds tighter in this language. */
export function print(query: Query): string {
  if (isNever(query)) throw new Error("A query that matches nothing has no filter text.");
  return isAlways(query) ? "" : printTerm(query, false);
}

/** Whether the query, printed as a term of an AND, nests at most `room` parentheses. It looks no deeper than that. */
export function fitsParentheses(query: Query, room: number): boolean {
  if (query.kind === "not") return fitsParentheses(query.term, room);
  if (query.kind === "source") return query.parents.length <= 1 || room > 0;
  if (!isJunction(query)) return true;
  return room > 0 && query.terms.every((term) => fitsParentheses(term, room - 1));
}

/** A field as a filter names it, with quotes around the keys that need them. */
export function printPath(path: Path): string {
  return path.map((key) => (BARE_KEY.test(key) ? key : quote(key))).join(".");
}

/** `nested` says that the term stands inside another, where an AND or OR of its own needs parentheses. */
function printTerm(query: Query, nested: boolean): string {
  switch (query.kind) {
    case "compare":
      return `${printPath(query.path)}${query.op}${printValue(query)}`;
    case "present":
      return textOfStandIn(query) ?? `${printPath(query.path)}:*`;
    case "search":
      return quote(query.text);
    case "logId":
      return `log_id(${quote(query.id)})`;
    case "source":
      return printSource(query.parents, nested);
    case "not":
      return `NOT ${printTerm(query.term, true)}`;
    default:
      return printJunction(query, nested);
  }
}

/** `source()` takes one argument, so several parents become alternatives. */
function printSource(parents: readonly string[], nested: boolean): string {
  if (parents.length <= 1) return `source(${parents.map(quote).join()})`;
  const alternatives = parents.map((parent) => source(parent));
  return printTerm(or(...alternatives), nested);
}

function printJunction(junction: Junction, nested: boolean): string {
  const comparisons = valueList(junction);
  if (comparisons?.[0].op === "=") {
    // Naming the field once saves characters, of which a filter has a limited number.
    const field = printPath(comparisons[0].path);
    return `${field}=(${comparisons.map(printValue).join(" OR ")})`;
  }
  const keyword = junction.kind.toUpperCase();
  const text = junction.terms.map((term) => printTerm(term, true)).join(` ${keyword} `);
  return nested ? `(${text})` : text;
}

function printValue({ value, written }: Comparison): string {
  if (value === null) return "NULL_VALUE";
  return written ?? quote(value);
}

/** The comparisons of a query that only tries several values on one field with one operator. */
export function valueList(query: Query): [Comparison, ...Comparison[]] | undefined {
  const [first, ...rest] = query.kind === "or" ? query.terms : [query];
  if (first?.kind !== "compare") return undefined;
  const alike = (term: Query): term is Comparison =>
    term.kind === "compare" && term.op === first.op && sameItems(term.path, first.path);
  return rest.every(alike) ? [first, ...rest] : undefined;
}
