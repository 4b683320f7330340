// The project ids that the solver tries where a query names projects by pattern.

import { unique } from "../util/collections";
import { intersectWildcards, withSingleWildcards } from "../util/wildcard";
import { projectPatternIn } from "./access-queries";
import type { FieldTest, Operator } from "./tree";

/** Patterns with many wildcards can overlap in thousands of ways. */
const MOST_OVERLAPS = 256;

/**
 * What stands in for a wildcard. No pattern holds the last one, so a pattern that accepts it there accepts any
 * text there. If that id is ruled out, all are. The others come first because they make ids that look real.
 */
const FILLERS = ["example", "x", "0", "zzzzzz", "§"];

/** Ids that fit every pattern which the log name must match, and whether no other id needs to be tried. */
export function candidateProjects(
  wanted: readonly FieldTest[],
  unwanted: readonly FieldTest[],
): { ids: string[]; complete: boolean } {
  let overlaps = ["*"];
  let complete = true;
  for (const pattern of [...patternsIn(wanted, "=~"), ...patternsIn(unwanted, "!~")]) {
    const narrowed = overlaps.flatMap((overlap) => intersectWildcards(overlap, pattern, MOST_OVERLAPS));
    if (narrowed.length >= MOST_OVERLAPS) complete = false;
    overlaps = unique(narrowed.map(withSingleWildcards)).slice(0, MOST_OVERLAPS);
  }
  const ids = FILLERS.flatMap((filler) => overlaps.map((overlap) => overlap.replaceAll("*", filler)));
  return { ids, complete };
}

function patternsIn(tests: readonly FieldTest[], op: Operator): string[] {
  return tests
    .filter((test) => test.kind === "compare" && test.op === op)
    .map(projectPatternIn)
    .filter((pattern) => pattern !== undefined);
}
