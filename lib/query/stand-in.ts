// A term that is not modelled, such as `sample(insertId, 0.1)`, stays in the tree as a test of a field that no log
// entry has. The solver then takes it to be either true or false, and two are equal only for the same text.

import { ALWAYS, isJunction, join, NEVER, not, and, type Query } from "./tree";

const STAND_IN_FIELD = "unmodelled";

/** The stand-in for a term with this text. */
export function standIn(text: string): Query {
  return { kind: "present", path: [STAND_IN_FIELD, text] };
}

/** The text of the term that a query stands in for, if it is a stand-in. */
export function textOfStandIn(query: Query): string | undefined {
  return query.kind === "present" && query.path[0] === STAND_IN_FIELD ? query.path[1] : undefined;
}

/** The entries that match if the stand-ins come out in the query's favour, and not if they come out against it. */
export function decidedByStandIns(query: Query): Query {
  return and(withOutcome(query, true), not(withOutcome(query, false)));
}

function withOutcome(query: Query, holds: boolean): Query {
  if (query.kind === "not") return not(withOutcome(query.term, !holds));
  if (isJunction(query)) {
    const terms = query.terms.map((term) => withOutcome(term, holds));
    return join(query.kind, terms);
  }
  if (textOfStandIn(query) === undefined) return query;
  return holds ? ALWAYS : NEVER;
}
