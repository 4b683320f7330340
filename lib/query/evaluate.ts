import { cached } from "../util/collections";
import { defaultOf } from "./schema";
import {
  ALWAYS,
  and,
  isAlways,
  isNever,
  NEVER,
  not,
  or,
  pathOf,
  type FieldTest,
  type Path,
  type Query,
} from "./tree";
import { fold, valueTest, type ValueTest } from "./value-test";

export type Predicate = (entry: unknown) => boolean;

const compiled = new WeakMap<Query, Predicate>();

/** The query as a function of a log entry. */
export function compile(query: Query): Predicate {
  return cached(compiled, query, () => {
    switch (query.kind) {
      case "and":
      case "or": {
        // A filter starts with guards that nearly every entry passes, so its end decides sooner.
        const terms = query.terms.map(compile).reverse();
        const decisive = query.kind === "or";
        return (entry) => {
          for (const term of terms) if (term(entry) === decisive) return decisive;
          return !decisive;
        };
      }
      case "not": {
        const term = compile(query.term);
        return (entry) => !term(entry);
      }
      case "search": {
        const text = fold(query.text);
        return (entry) => holdsText(entry, text);
      }
      default:
        return compileField(query);
    }
  });
}

function compileField(field: FieldTest): Predicate {
  const path = pathOf(field);
  const test = valueTest(field);
  const fallback = field.kind === "present" ? undefined : defaultOf(path);
  const matchesWhenAbsent = fallback !== undefined && test(fallback);
  if (!matchesWhenAbsent) return (entry) => someValue(entry, path, test);
  return (entry) => !someValue(entry, path, (value) => !test(value));
}

/** Whether any value at a path passes the test. A path leads through lists. */
export function someValue(value: unknown, path: Path, test: ValueTest, depth = 0): boolean {
  for (; !Array.isArray(value); depth++) {
    // No JSON value is a function, so that is a key such as `constructor`, found on the prototype.
    if (depth === path.length) return value !== undefined && typeof value !== "function" && test(value);
    if (typeof value !== "object" || value === null) return false;
    value = (value as Record<string, unknown>)[path[depth] as string];
  }
  for (let index = 0; index < value.length; index++)
    if (someValue(value[index], path, test, depth)) return true;
  return false;
}

function holdsText(value: unknown, text: string): boolean {
  if (typeof value !== "object") return fold(`${value as string}`).includes(text);
  return value !== null && Object.values(value).some((child) => holdsText(child, text));
}

/** What is left of a query for the entries of one log. */
export function forLog(query: Query, logName: string): Query {
  if (query.kind === "not") return not(forLog(query.term, logName));
  if ("terms" in query) {
    const terms: Query[] = [];
    for (const term of query.terms) {
      const rest = forLog(term, logName);
      if (query.kind === "and" ? isNever(rest) : isAlways(rest)) return rest;
      terms.push(rest);
    }
    return (query.kind === "and" ? and : or)(...terms);
  }
  if (query.kind === "search" || pathOf(query)[0] !== "logName") return query;
  return compile(query)({ logName }) ? ALWAYS : NEVER;
}
