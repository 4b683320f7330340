import { isAlways, isNever, or, source, type Comparison, type Path, type Query } from "./tree";

const ESCAPES: Readonly<Record<string, string>> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

/** The one place where text enters a filter. */
export function quote(text: string): string {
  return `"${text.replace(/["\\\n\r\t]/g, (char) => ESCAPES[char] ?? `\\${char}`)}"`;
}

/** The query on one line. Every mix of AND and OR has parentheses, because OR binds tighter in this language. */
export function print(query: Query): string {
  if (isNever(query)) throw new Error("A query that matches nothing has no filter text.");
  return isAlways(query) ? "" : printTerm(query, false);
}

export function printPath(path: Path): string {
  return path
    .map((segment) => (/^(?!(AND|OR|NOT)$)@?\w+$/.test(segment) ? segment : quote(segment)))
    .join(".");
}

function printTerm(query: Query, nested: boolean): string {
  switch (query.kind) {
    case "compare":
      return `${printPath(query.path)}${query.op}${printValue(query)}`;
    case "present":
      return `${printPath(query.path)}:*`;
    case "search":
      return quote(query.text);
    case "logId":
      return `log_id(${quote(query.id)})`;
    case "source":
      return query.parents.length > 1
        ? printTerm(or(...query.parents.map((parent) => source(parent))), nested)
        : `source(${query.parents.map(quote).join()})`;
    case "not":
      return `NOT ${printTerm(query.term, true)}`;
    default: {
      const list = valueList(query);
      if (list && list[0].op === "=")
        return `${printPath(list[0].path)}=(${list.map(printValue).join(" OR ")})`;
      const text = query.terms.map((term) => printTerm(term, true)).join(` ${query.kind.toUpperCase()} `);
      return nested ? `(${text})` : text;
    }
  }
}

function printValue({ value, written }: Comparison): string {
  return value === null ? "NULL_VALUE" : (written ?? quote(value));
}

/** The comparisons of a query that only tries several values on one field with one operator. */
export function valueList(query: Query): [Comparison, ...Comparison[]] | undefined {
  const [first, ...rest] = query.kind === "or" ? query.terms : [query];
  if (first?.kind !== "compare") return undefined;
  const alike = (term: Query): term is Comparison =>
    term.kind === "compare" && term.op === first.op && printPath(term.path) === printPath(first.path);
  return rest.every(alike) ? [first, ...rest] : undefined;
}
