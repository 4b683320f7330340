// A query in Google's Logging query language as a tree, with the functions that build and walk one.

import { cached } from "../util/collections";

/** `:` asks for a substring. `=~` and `!~` ask for a match, or no match, of an RE2 pattern. */
export type Operator = "=" | "!=" | "<" | "<=" | ">" | ">=" | ":" | "=~" | "!~";

/** The keys that lead to a field of a log entry, such as `["jsonPayload", "reason", "type"]`. */
export type Path = readonly string[];

/** A field compared with a value, such as `severity>="ERROR"`. */
export interface Comparison {
  readonly kind: "compare";
  readonly path: Path;
  readonly op: Operator;
  /** `null` is `NULL_VALUE`. */
  readonly value: string | null;
  /** The author's own quoting where it differs from ours. Google's pages disagree on backslashes, so it is kept. */
  readonly written?: string;
}

/** A test of one field. */
export type FieldTest =
  | Comparison
  | { readonly kind: "present"; readonly path: Path }
  | { readonly kind: "logId"; readonly id: string }
  | { readonly kind: "source"; readonly parents: readonly string[] };

/** A query without AND, OR or NOT: a test of one field, or a search for text in every field. */
export type Atom = FieldTest | { readonly kind: "search"; readonly text: string };

/** Queries joined by AND or by OR. */
export type Junction =
  | { readonly kind: "and"; readonly terms: readonly Query[] }
  | { readonly kind: "or"; readonly terms: readonly Query[] };

/** A Logging query. Build it with the functions below, which keep it flat. */
export type Query = Atom | Junction | { readonly kind: "not"; readonly term: Query };

/** Matches every entry, as an empty filter does. */
export const ALWAYS: Query = { kind: "and", terms: [] };
/** Matches no entry. No filter text says this, so it cannot be printed. */
export const NEVER: Query = { kind: "or", terms: [] };

/** Whether the query is `ALWAYS` itself. Whether a longer one matches everything is a question for `solve`. */
export function isAlways(query: Query): boolean {
  return query.kind === "and" && query.terms.length === 0;
}

/** Whether the query is `NEVER` itself. */
export function isNever(query: Query): boolean {
  return query.kind === "or" && query.terms.length === 0;
}

export function isJunction(query: Query): query is Junction {
  return query.kind === "and" || query.kind === "or";
}

/** Whether the operator's value is an RE2 pattern, not a literal. */
export function takesPattern(op: Operator): boolean {
  return op === "=~" || op === "!~";
}

/** Whether one term settles a junction whatever the others say: `NEVER` in an AND, or `ALWAYS` in an OR. */
export function settles(kind: Junction["kind"], term: Query): boolean {
  return kind === "and" ? isNever(term) : isAlways(term);
}

/** The queries joined by AND or OR. Junctions of the same kind are merged, and a single term stands alone. */
export function join(kind: Junction["kind"], queries: readonly Query[]): Query {
  const terms = queries.flatMap((query) => (query.kind === kind ? query.terms : [query]));
  const settling = terms.find((term) => settles(kind, term));
  if (settling) return settling;
  const [first] = terms;
  if (first && terms.length === 1) return first;
  return { kind, terms };
}

/** All of the terms; `ALWAYS` if there is none. */
export function and(...terms: readonly Query[]): Query {
  return join("and", terms);
}

/** Any of the terms; `NEVER` if there is none. */
export function or(...terms: readonly Query[]): Query {
  return join("or", terms);
}

export function not(term: Query): Query {
  if (term.kind === "not") return term.term;
  if (isAlways(term)) return NEVER;
  if (isNever(term)) return ALWAYS;
  return { kind: "not", term };
}

/** A comparison of the field at a dotted path, such as `resource.type`. */
export function compare(field: string, op: Operator, value: string): Comparison {
  return { kind: "compare", path: field.split("."), op, value };
}

/** Entries that have the field at a dotted path, which the language writes as `field:*`. */
export function present(field: string): Query {
  return { kind: "present", path: field.split(".") };
}

/** Entries in any of these logs, in whichever project, folder or organization. */
export function logId(...ids: readonly string[]): Query {
  return or(...ids.map((id): Query => ({ kind: "logId", id })));
}

/** Entries that originate in one of these resources themselves, not in their children. */
export function source(...parents: readonly string[]): Query {
  return parents.length > 0 ? { kind: "source", parents } : NEVER;
}

/** The field that a test reads. `log_id()` and `source()` both read the log name. */
export function pathOf(test: FieldTest): Path {
  return "path" in test ? test.path : ["logName"];
}

/** The query with each atom replaced, and constants folded. */
export function mapAtoms(query: Query, replace: (atom: Atom) => Query): Query {
  if (query.kind === "not") return not(mapAtoms(query.term, replace));
  if (!isJunction(query)) return replace(query);
  const terms = query.terms.map((term) => mapAtoms(term, replace));
  return join(query.kind, terms);
}

/** The atoms of a query; with `negated` given, only those under an odd (true) or even (false) number of NOTs. */
export function atomsOf(query: Query, negated?: boolean): Atom[] {
  if (query.kind === "not") return atomsOf(query.term, negated === undefined ? undefined : !negated);
  if (isJunction(query)) return query.terms.flatMap((term) => atomsOf(term, negated));
  return negated ? [] : [query];
}

/** The parts that must all hold. */
export function conjunctsOf(query: Query): readonly Query[] {
  return query.kind === "and" ? query.terms : [query];
}

const keys = new WeakMap<Query, string>();

/** A key for maps and sets. It is equal for queries that differ only in the order of their terms. */
export function keyOf(query: Query): string {
  return cached(keys, query, () => makeKey(query));
}

function makeKey(query: Query): string {
  if (query.kind === "not") return `not(${keyOf(query.term)})`;
  if (query.kind === "source") return `source(${query.parents.toSorted().join()})`;
  if (isJunction(query)) return `${query.kind}(${query.terms.map(keyOf).sort().join()})`;
  // How the author quoted a value makes no difference to what matches.
  return JSON.stringify({ ...query, written: undefined });
}
