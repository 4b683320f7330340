// Decides whether a log entry matches a query, as Cloud Logging would. A replay runs this for every entry.

import { cached } from "../util/collections";
import { defaultOf } from "./schema";
import {
  ALWAYS,
  isJunction,
  join,
  NEVER,
  not,
  pathOf,
  settles,
  type FieldTest,
  type Junction,
  type Path,
  type Query,
} from "./tree";
import { fold, valueTest, type ValueTest } from "./value-test";

/** Whether a log entry matches. */
export type Predicate = (entry: unknown) => boolean;

const compiled = new WeakMap<Query, Predicate>();

/** The query as a function of a log entry. */
export function compile(query: Query): Predicate {
  return cached(compiled, query, () => compileAfresh(query));
}

function compileAfresh(query: Query): Predicate {
  switch (query.kind) {
    case "and":
    case "or":
      return compileJunction(query);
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
}

function compileJunction(junction: Junction): Predicate {
  // A filter starts with guards that nearly every entry passes, so its end decides sooner.
  const terms = junction.terms.map(compile).reverse();
  if (junction.kind === "or") {
    return (entry) => {
      for (const term of terms) if (term(entry)) return true;
      return false;
    };
  }
  return (entry) => {
    for (const term of terms) if (!term(entry)) return false;
    return true;
  };
}

function compileField(field: FieldTest): Predicate {
  const path = pathOf(field);
  const test = valueTest(field);
  const fallback = field.kind === "present" ? undefined : defaultOf(path);
  const matchesWhenAbsent = fallback !== undefined && test(fallback);
  if (!matchesWhenAbsent) return (entry) => someValue(entry, path, test);
  // The absent field passes as its default, so only a value that is there and fails can stop the match.
  return (entry) => !someValue(entry, path, (value) => !test(value));
}

/**
 * Whether any value at a path passes the test. A path leads through lists.
 *
 * @param depth How many keys of the path have been followed to reach `value`.
 */
export function someValue(value: unknown, path: Path, test: ValueTest, depth = 0): boolean {
  // Follow the path until it ends or meets a list.
  while (!Array.isArray(value)) {
    // No JSON value is a function, so that is a key such as `constructor`, found on the prototype.
    if (depth === path.length) return value !== undefined && typeof value !== "function" && test(value);
    if (typeof value !== "object" || value === null) return false;
    value = (value as Record<string, unknown>)[path[depth] as string];
    depth++;
  }
  // Follow the rest of the path in each element.
  for (let index = 0; index < value.length; index++)
    if (someValue(value[index], path, test, depth)) return true;
  return false;
}

/** Whether the text, already folded, stands in any value at any depth. */
function holdsText(value: unknown, text: string): boolean {
  if (typeof value !== "object") return fold(`${value as string}`).includes(text);
  return value !== null && Object.values(value).some((child) => holdsText(child, text));
}

/** What is left of a query for the entries of one log, once its tests of the log name are answered. */
export function forLog(query: Query, logName: string): Query {
  if (query.kind === "not") return not(forLog(query.term, logName));
  if (isJunction(query)) {
    const terms: Query[] = [];
    for (const term of query.terms) {
      const rest = forLog(term, logName);
      if (settles(query.kind, rest)) return rest;
      terms.push(rest);
    }
    return join(query.kind, terms);
  }
  if (query.kind === "search" || pathOf(query)[0] !== "logName") return query;
  const matches = compile(query);
  return matches({ logName }) ? ALWAYS : NEVER;
}
