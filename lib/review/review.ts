import type { Monitoring } from "../deployment/monitoring-setup";
import { groupBy } from "../util/collections";
import { alertFindings } from "./alert-findings";
import { filterFindings } from "./filter-findings";
import { finding, type Finding } from "./finding";
import { holdingsOf } from "../deployment/log-storage";
import { recordFindings } from "./record-findings";
import { summarize, type Summary } from "./summary";

export interface Review {
  /** Errors first. */
  readonly findings: readonly Finding[];
  readonly summaries: readonly Summary[];
  readonly assumptions: readonly string[];
}

const LEVELS = ["error", "warning", "note"];

export function review(monitoring: Monitoring): Review {
  const holdings = holdingsOf(monitoring);
  const found = [
    ...absenceFindings(monitoring),
    ...filterFindings(monitoring),
    ...alertFindings(monitoring),
    ...recordFindings(monitoring, holdings),
    ...monitoring.deployment.warnings.map((warning) => finding("synth-warning", warning, warning.message)),
  ];
  // A binding has one grant for each member, and a policy one alert for each condition.
  const findings = [...groupBy(found, (item) => JSON.stringify(item)).values()].map(([first]) => first);
  return {
    findings: findings.sort((a, b) => LEVELS.indexOf(a.level) - LEVELS.indexOf(b.level)),
    summaries: summarize(monitoring, holdings),
    assumptions: monitoring.assumptions(),
  };
}

function absenceFindings(monitoring: Monitoring): Finding[] {
  const { alerts, metrics, sinks, deployment } = monitoring;
  const whole = { stack: deployment.stacks.length === 1 ? (deployment.stacks[0] ?? "") : "", address: "" };
  if (alerts.length + metrics.length + sinks.length === 0)
    return [finding("no-monitoring", whole, "No metric, alert or sink concerns Access Transparency logs.")];
  return alerts.some((alert) => monitoring.subjectOf(alert) === "access")
    ? []
    : [finding("no-alerts", whole, "Accesses are counted or copied, but no alert tells anyone.")];
}
