import { isCloudField } from "../log/fields";
import { accessLogs, CLOUD_PAYLOAD, realAccess, undocumentedFields } from "../query/access-queries";
import { LIMITS } from "../google/limits";
import { print } from "../query/print";
import { solve } from "../query/solve";
import { ALWAYS, and, atomsOf, isAlways, pathOf, type Query } from "../query/tree";
import { formatNumber } from "../util/words";
import type { Checker } from "./checker";
import { writtenMatch } from "./match";
import { warnOfValues } from "./match-warnings";
import { hasToken } from "./tokens";

/** Matches that have passed and would pass anywhere. A rollout asks about the same ones for every project. */
const sound = new WeakSet<Query>();

/** Refuses a `when` that Google would refuse, or that no entry from within `scope` can meet. */
export function checkMatch(check: Checker, when: Query | undefined, scope: Query = ALWAYS): void {
  if (!when || isAlways(when) || sound.has(when)) return;
  const remarks = check.faults.length + check.warnings.length;
  const filter = print(and(accessLogs(true), when));
  if (filter.length > LIMITS.loggingFilterCharacters) {
    check.fault(
      `makes a filter of ${formatNumber(filter.length)} characters, but Cloud Logging allows ${formatNumber(LIMITS.loggingFilterCharacters)}. Split it in two.`,
    );
    return;
  }
  for (const { field } of undocumentedFields(when))
    check.warn(`tests ${field}, which Google does not document for these entries.`);
  if (atomsOf(when).some((atom) => atom.kind === "compare" && atom.value?.includes("[*]"))) {
    check.warn('holds a "*", which matches only a "*". For a wildcard, use filter with a =~ pattern.');
  }
  warnOfValues(check, writtenMatch(when));
  if (hasToken(filter)) return;

  const outcome = solve(realAccess(when));
  if (outcome === "none") {
    const cause = filter.includes("protoPayload")
      ? "these entries have jsonPayload, not protoPayload"
      : "its conditions contradict each other or the form of these entries";
    check.fault(`can never match: ${cause}. Correct or remove a condition of: ${print(when)}`);
  } else if (outcome === "undecided") {
    check.warn("could not be shown to match any entry. Try it with `access-transparency replay`.");
  } else if (dependsOnOrigin(when) && solve(realAccess(and(when, scope))) === "none") {
    check.fault(
      "can never match: it asks only for entries from outside what is watched. Correct it, or add the source to watch.",
    );
  }
  if (remarks === check.faults.length + check.warnings.length && !dependsOnOrigin(when)) sound.add(when);
}

function dependsOnOrigin(when: Query): boolean {
  return atomsOf(when).some(
    (atom) => atom !== CLOUD_PAYLOAD && atom.kind !== "search" && !isCloudField(pathOf(atom).join(".")),
  );
}
