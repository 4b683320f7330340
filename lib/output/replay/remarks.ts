import { EXPORT_COMMAND } from "../../exports/record";
import { LIMITS } from "../../google/limits";
import type { ReplayOutcome, ReplayWarning, UnseenAccesses, UnseenCause } from "../../replay/outcome";
import { countOf, shortListOf } from "../../util/words";
import { describeAssumption } from "../words/doubts";
import { formatMinute } from "./alert-words";
import { sourceTallies } from "./tallies";

// What the terminal and the page both say of a replay as a whole.

const FRESHNESS_HINT = `gcloud reads only the last day unless it is given --freshness: ${EXPORT_COMMAND}`;

/** Each completes "3 accesses reached no alert", given the sources that they came from. */
const UNSEEN_CAUSES: Readonly<Record<UnseenCause, (sources: string, verb: "is" | "are") => string>> = {
  "not-watched": (sources, verb) => `, because ${sources} ${verb} not watched`,
  "no-rule-matches": (sources, verb) => `: ${sources} ${verb} watched, but no rule matches`,
  "no-working-alert": (sources, verb) => `: ${sources} ${verb} watched, but no alert that can fire matches`,
  undecided: (sources) => ` that could be evaluated, from ${sources}`,
};

export function headline({ entries, period }: ReplayOutcome): string {
  const span = period ? ` from ${formatMinute(period.from)} to ${formatMinute(period.to)} UTC` : "";
  return `${countAccesses(entries.accessTransparency)}${span}, in ${countOf(entries.read, "entry", "entries")} read.`;
}

export function countAccesses(count: number): string {
  return countOf(count, "access", "accesses");
}

export function describeWarning(warning: ReplayWarning): string {
  switch (warning.kind) {
    case "reader":
      return warning.message;
    case "empty-export":
      return `The export is empty. ${FRESHNESS_HINT}`;
    case "no-accesses":
      return `The export holds no Access Transparency entries. ${FRESHNESS_HINT}`;
    case "no-alerts":
      return "The deployment has no alert on Access Transparency logs.";
  }
}

/**
 * What a reader has to know before trusting the counts.
 *
 * @param omittedAlerts how many alerts the list leaves out
 */
export function remarks(outcome: ReplayOutcome, omittedAlerts: number): string[] {
  const { duplicates, drills, late } = outcome.entries;
  const suppressed = outcome.alerts.reduce((sum, alert) => sum + alert.suppressed, 0);
  const lines = [...outcome.warnings.map(describeWarning), ...describeUnseen(outcome.unseen)];
  if (late > 0)
    lines.push(
      `${countOf(late, "entry", "entries")} arrived too late for an alert's window, or with a timestamp in the future, and did not count there.`,
    );
  if (duplicates > 0) lines.push(`${countOf(duplicates, "duplicate")} left out: each entry counts once.`);
  if (drills > 0)
    lines.push(`${countOf(drills, "drill entry", "drill entries")} counted apart from the accesses.`);
  if (suppressed > 0)
    lines.push(
      `${countOf(suppressed, "match", "matches")} of log-match alerts notified nobody, because of the rate limit or the cap of ${LIMITS.logMatchNotificationsPerDay} a day.`,
    );
  if (omittedAlerts > 0) lines.push(`${countOf(omittedAlerts, "other alert")} matched nothing.`);
  for (const assumption of outcome.assumptions) lines.push(`Assumed: ${describeAssumption(assumption)}`);
  return lines;
}

/** One sentence for each cause. */
function describeUnseen(unseen: readonly UnseenAccesses[]): string[] {
  return Object.entries(UNSEEN_CAUSES).flatMap(([cause, explain]) => {
    const tallies = sourceTallies(unseen.filter((accesses) => accesses.cause === cause));
    if (tallies.length === 0) return [];
    const total = tallies.reduce((sum, { count }) => sum + count, 0);
    const sources = shortListOf(tallies.map(({ value }) => value));
    return `${countAccesses(total)} reached no alert${explain(sources, tallies.length > 1 ? "are" : "is")}.`;
  });
}
