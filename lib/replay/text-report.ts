import { columns, plainText } from "../util/escape";
import { formatNumber } from "../util/words";
import type { AlertResult, ReplayReport, Tally } from "./report";
import { headline, labelsOf, minute, noteworthy, remarks, tells, verdict } from "./report-words";

const MOST_INCIDENTS = 3;
const MOST_VALUES = 8;

/** The summary for a terminal. */
export function textReport(report: ReplayReport): string {
  const { listed, title } = noteworthy(report);
  const breakdown = Object.entries(report.accesses).flatMap(([field, tallies]) =>
    tallies.length > 0 ? [[`By ${field}`, valuesLine(tallies)]] : [],
  );
  const sections = [
    [headline(report)],
    listed.flatMap((alert) => alertLines(title(alert), alert)),
    columns(breakdown),
    remarks(report),
  ];
  return plainText(
    sections
      .filter((lines) => lines.length > 0)
      .flatMap((lines, index) => (index > 0 ? ["", ...lines] : lines)),
  );
}

function alertLines(title: string, alert: AlertResult): string[] {
  const rest = alert.incidents.length - MOST_INCIDENTS;
  const incidents = alert.incidents
    .slice(0, MOST_INCIDENTS)
    .map((incident) => [
      `${minute(incident.openedAt)} to ${minute(incident.closedAt)}`,
      `peak ${formatNumber(incident.peak)}`,
      labelsOf(incident),
    ]);
  const details = [
    `${alert.rule} tells ${tells(alert)}`,
    ...columns(incidents),
    ...(rest > 0 ? [`and ${formatNumber(rest)} more (--format json lists all)`] : []),
  ];
  return [
    `${title}${alert.severity ? ` (${alert.severity})` : ""}: ${verdict(alert)}`,
    ...details.map((line) => `  ${line}`),
  ];
}

function valuesLine(tallies: readonly Tally[]): string {
  const shown = tallies.slice(0, MOST_VALUES).map(({ value, count }) => `${value} ${formatNumber(count)}`);
  return [
    ...shown,
    ...(tallies.length > MOST_VALUES ? [`and ${formatNumber(tallies.length - MOST_VALUES)} more`] : []),
  ].join(", ");
}
