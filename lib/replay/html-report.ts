import { urgency } from "../google/monitoring";
import { escapeHtml } from "../util/escape";
import { countOf, formatNumber } from "../util/words";
import type { AlertResult, ReplayReport, Tally, Timeline } from "./report";
import { headline, labelsOf, minute, noteworthy, remarks, tells, verdict } from "./report-words";
import { timelineChart } from "./timeline-chart";

const MOST_INCIDENTS = 200;
const MOST_VALUES = 20;

const STYLE = `
body { font: 15px/1.5 system-ui, sans-serif; color: #1f2933; background: #fff; max-width: 1040px; margin: 2rem auto; padding: 0 1rem }
h1 { margin-bottom: 0 } h2 { margin-top: 2rem } h3 { margin-bottom: .25rem }
table { border-collapse: collapse; width: 100% }
th, td { text-align: left; vertical-align: top; padding: .3rem .75rem .3rem 0; border-bottom: 1px solid #e4e7eb }
td { overflow-wrap: break-word; max-width: 26rem } th, figcaption, footer { color: #52606d }
.number { text-align: right; font-variant-numeric: tabular-nums } .scroll { overflow-x: auto }
.grid { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 420px), 1fr)); gap: 0 2.5rem }
.notes { background: #fffbea; border-left: 4px solid #f0b429; padding: .5rem 1rem .5rem 2rem; overflow-wrap: anywhere }
figure { margin: 0 } figcaption, footer { font-size: 13px } footer { margin-top: 2rem }
svg text { font-size: 12px; fill: #52606d } .bar { fill: #3e6fb0 } .rule { fill: #cbd2d9 } .incident { fill: #7b8794 }
.WARNING { color: #8d6708; fill: #d9a520 } .ERROR { color: #b44d12; fill: #e06c1f } .CRITICAL { color: #ab091e; fill: #ab091e }`;

/** A page that stands alone: it has no script and loads nothing. */
export function htmlReport(report: ReplayReport, timeline: Timeline): string {
  const { listed, title } = noteworthy(report);
  const alerts = listed.sort((a, b) => urgency(b.severity) - urgency(a.severity));
  const notes = remarks(report);
  const total = alerts.reduce((sum, { incidents }) => sum + incidents.length, 0);
  const incidents = alerts
    .flatMap((alert) => alert.incidents.slice(0, MOST_INCIDENTS).map((incident) => ({ alert, incident })))
    .slice(0, MOST_INCIDENTS);
  const incidentRows = incidents.map(({ alert, incident }) => [
    cell(title(alert)),
    severityCell(alert),
    cell(minute(incident.openedAt)),
    cell(minute(incident.closedAt)),
    numberCell(incident.peak),
    cell(labelsOf(incident)),
  ]);
  const alertRows = alerts.map((alert) => [
    cell(title(alert)),
    severityCell(alert),
    cell(alert.rule),
    cell(tells(alert)),
    cell(verdict(alert)),
  ]);
  const breakdown = Object.entries(report.accesses).map(
    ([field, tallies]) => `<section><h3>By ${field}</h3>${tallyTable(tallies)}</section>`,
  );

  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Access Transparency replay</title><style>${STYLE}</style></head><body>
<h1>Access Transparency replay</h1>
<p>${escapeHtml(headline(report))} They would have opened ${countOf(total, "incident")}.</p>
${notes.length > 0 ? `<ul class="notes">${notes.map((note) => `<li>${escapeHtml(note)}</li>`).join("")}</ul>` : ""}
<h2>Timeline</h2>
${timelineChart(
  timeline,
  alerts.map((alert) => [title(alert), alert]),
)}
<h2>Alerts</h2>
${table(["Alert", "Severity", "Fires on", "Tells", "Result"], alertRows)}
<h2>Accesses</h2>
${report.period ? `<div class="grid">${breakdown.join("")}</div>` : "<p>None.</p>"}
<h2>Incidents</h2>
${total > incidents.length ? `<p>The first ${MOST_INCIDENTS} of ${formatNumber(total)}, most severe first. The JSON report lists all.</p>` : ""}
${table(["Alert", "Severity", "Opened (UTC)", "Closed (UTC)", "Peak", "Counted for"], incidentRows)}
<footer>Exported log entries were run through the Terraform configuration offline. The incidents are what that configuration
would have opened by Google's documented rules, not a record of notifications that were sent.</footer>
</body></html>
`;
}

function cell(text: string, kind?: string): string {
  return `<td${kind ? ` class="${escapeHtml(kind)}"` : ""}>${escapeHtml(text)}</td>`;
}

function numberCell(value: number): string {
  return cell(formatNumber(value), "number");
}

function severityCell({ severity }: AlertResult): string {
  return cell(severity ?? "none", severity);
}

function table(head: readonly string[], rows: readonly (readonly string[])[]): string {
  if (rows.length === 0) return "<p>None.</p>";
  const titles = head
    .map((title) => `<th${title === "Peak" ? ' class="number"' : ""}>${title}</th>`)
    .join("");
  return `<div class="scroll"><table>${titles && `<thead><tr>${titles}</tr></thead>`}<tbody>${rows.map((row) => `<tr>${row.join("")}</tr>`).join("\n")}</tbody></table></div>`;
}

function tallyTable(tallies: readonly Tally[]): string {
  const rest = tallies.slice(MOST_VALUES);
  const others =
    rest.length > 0
      ? [{ value: countOf(rest.length, "other"), count: rest.reduce((sum, { count }) => sum + count, 0) }]
      : [];
  return table(
    [],
    [...tallies.slice(0, MOST_VALUES), ...others].map(({ value, count }) => [cell(value), numberCell(count)]),
  );
}
