import { cached } from "../util/collections";

export type Operator = "=" | "!=" | "<" | "<=" | ">" | ">=" | ":" | "=~" | "!~";
export type Path = readonly string[];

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

export type Atom = FieldTest | { readonly kind: "search"; readonly text: string };

/** A Logging query. Build it with the functions below, which keep it flat. */
export type Query =
  | Atom
  | { readonly kind: "and"; readonly terms: readonly Query[] }
  | { readonly kind: "or"; readonly terms: readonly Query[] }
  | { readonly kind: "not"; readonly term: Query };

export const ALWAYS: Query = { kind: "and", terms: [] };
export const NEVER: Query = { kind: "or", terms: [] };

export function isAlways(query: Query): boolean {
  return query.kind === "and" && query.terms.length === 0;
}

export function isNever(query: Query): boolean {
  return query.kind === "or" && query.terms.length === 0;
}

function join(kind: "and" | "or", queries: readonly Query[]): Query {
  const terms = queries.flatMap((query) => (query.kind === kind ? query.terms : [query]));
  const decisive = terms.find(kind === "and" ? isNever : isAlways);
  return decisive ?? (terms.length === 1 && terms[0] ? terms[0] : { kind, terms });
}

export function and(...terms: readonly Query[]): Query {
  return join("and", terms);
}

export function or(...terms: readonly Query[]): Query {
  return join("or", terms);
}

export function not(term: Query): Query {
  if (term.kind === "not") return term.term;
  return isAlways(term) ? NEVER : isNever(term) ? ALWAYS : { kind: "not", term };
}

export function compare(field: string, op: Operator, value: string): Comparison {
  return { kind: "compare", path: field.split("."), op, value };
}

export function present(field: string): Query {
  return { kind: "present", path: field.split(".") };
}

export function logId(...ids: readonly string[]): Query {
  return or(...ids.map((id): Query => ({ kind: "logId", id })));
}

/** Entries that originate in one of these resources themselves, not in their children. */
export function source(...parents: readonly string[]): Query {
  return parents.length > 0 ? { kind: "source", parents } : NEVER;
}

export function pathOf(test: FieldTest): Path {
  return "path" in test ? test.path : ["logName"];
}

/** The query with each atom replaced, and constants folded. */
export function mapAtoms(query: Query, replace: (atom: Atom) => Query): Query {
  if (query.kind === "not") return not(mapAtoms(query.term, replace));
  if (!("terms" in query)) return replace(query);
  return join(
    query.kind,
    query.terms.map((term) => mapAtoms(term, replace)),
  );
}

/** The atoms of a query; with `negated` given, only those under an odd (true) or even (false) number of NOTs. */
export function atomsOf(query: Query, negated?: boolean): Atom[] {
  if (query.kind === "not") return atomsOf(query.term, negated === undefined ? undefined : !negated);
  if ("terms" in query) return query.terms.flatMap((term) => atomsOf(term, negated));
  return negated ? [] : [query];
}

/** The parts that must all hold. */
export function conjunctsOf(query: Query): readonly Query[] {
  return query.kind === "and" ? query.terms : [query];
}

const keys = new WeakMap<Query, string>();

/** Equal for queries that differ only in the order of their terms. */
export function keyOf(query: Query): string {
  return cached(keys, query, () => {
    if (query.kind === "not") return `not(${keyOf(query.term)})`;
    if (query.kind === "source") return `source(${[...query.parents].sort().join()})`;
    return "terms" in query
      ? `${query.kind}(${query.terms.map(keyOf).sort().join()})`
      : JSON.stringify({ ...query, written: undefined });
  });
}
