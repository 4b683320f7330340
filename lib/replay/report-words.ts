import { countOf, formatNumber, listOf, shortListOf } from "../util/words";
import type { AlertResult, Incident, ReplayReport } from "./report";

// The sentences that the terminal and the page share.

export function minute(time: string): string {
  return time.slice(0, 16).replace("T", " ");
}

export function headline({ entries, period }: ReplayReport): string {
  const span = period ? ` from ${minute(period.from)} to ${minute(period.to)} UTC` : "";
  return `${countOf(entries.accessTransparency, "access", "accesses")}${span}, in ${countOf(entries.read, "entry", "entries")} read.`;
}

export function verdict({ matched, incidents, cannotEvaluate, cannotFire }: AlertResult): string {
  if (matched === null) return `cannot evaluate: ${cannotEvaluate}`;
  if (cannotFire) return `cannot fire: ${cannotFire}`;
  return `${incidents.length > 0 ? countOf(incidents.length, "incident") : "quiet"}, ${formatNumber(matched)} matched`;
}

export function tells({ notifies }: AlertResult): string {
  return listOf(notifies) || "nobody";
}

export function labelsOf({ labels }: Incident): string {
  return Object.entries(labels)
    .map(([label, value]) => `${label} ${value || "(none)"}`)
    .join(", ");
}

/** In a rollout, most alerts have nothing to report. */
export function noteworthy({ alerts }: ReplayReport): {
  listed: AlertResult[];
  idle: number;
  title: (alert: AlertResult) => string;
} {
  const several = alerts.some(({ stack }) => stack !== alerts[0]?.stack);
  const listed = alerts.filter(({ matched, cannotFire }) => !several || matched !== 0 || cannotFire);
  return {
    listed,
    idle: alerts.length - listed.length,
    title: ({ stack, name }) => (several ? `${stack}/${name}` : name),
  };
}

/** What a reader has to know before trusting the counts. */
export function remarks(report: ReplayReport): string[] {
  const { duplicates, drills, late, unseen } = report.entries;
  const suppressed = report.alerts.reduce((sum, alert) => sum + alert.suppressed, 0);
  const { idle } = noteworthy(report);
  const origins = shortListOf(report.unseen.map(({ value }) => value));
  const evaluable = report.alerts.some(({ matched }) => matched === null) ? " that could be evaluated" : "";
  return [
    ...report.warnings,
    unseen > 0 && `${countOf(unseen, "access", "accesses")} reached no alert${evaluable}, from ${origins}.`,
    late > 0 &&
      `${countOf(late, "entry", "entries")} arrived too late for an alert's window (or was stamped ahead) and did not count there.`,
    duplicates > 0 && `${countOf(duplicates, "duplicate")} left out: each entry counts once.`,
    drills > 0 && `${countOf(drills, "drill entry", "drill entries")} counted apart from the accesses.`,
    suppressed > 0 &&
      `${countOf(suppressed, "match", "matches")} of log-match alerts told nobody, because of the rate limit or the cap of 20 a day.`,
    idle > 0 && `${countOf(idle, "other alert")} matched nothing.`,
    ...report.assumptions.map((assumption) => `Assumed: ${assumption}`),
  ].filter((remark) => remark !== false);
}
