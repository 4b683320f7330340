import type { MonitoringSetup } from "../../deployment/monitoring-setup";

export type MissingMonitoring = { readonly id: "no-monitoring" } | { readonly id: "no-alerts" };

/** A deployment with nothing to check must not pass for a sound one. */
export function missingMonitoring(setup: MonitoringSetup): MissingMonitoring[] {
  const { alerts, metrics, sinks } = setup;
  if (alerts.length + metrics.length + sinks.length === 0) return [{ id: "no-monitoring" }];
  if (alerts.some((alert) => setup.subjectOf(alert) === "access")) return [];
  return [{ id: "no-alerts" }];
}
