import { AccessTransparencyRollout } from "../../lib";
import { synthesize } from "../../lib/constructs/synthesize";
import { deploymentOf } from "../../lib/deployment/load";
import { MonitoringSetup } from "../../lib/deployment/monitoring-setup";
import { unwrap } from "../../lib/exports/unwrap";
import { replayReport } from "../../lib/output/replay/replay-report";
import { Replay } from "../../lib/replay/replay";
import { setupOf } from "./setup-of";
import { BASE, newApp } from "./stacks";

/** Replays entries through one stack's Terraform JSON, or through a setup. */
export function outcomeOf(json, entries) {
  const replay = new Replay(json instanceof MonitoringSetup ? json : setupOf(json));
  unwrap(entries, 1, replay);
  return replay.result();
}

export function replayJson(json, entries) {
  const report = replayReport(outcomeOf(json, entries));
  return { ...report, alert: (name) => report.alerts.find((alert) => alert.name === name) };
}

/** The setup of a rollout over the projects acme-000, acme-001 and so on. */
export function rolloutOf(size, props = {}) {
  const app = newApp();
  const all = Array.from({ length: size }, (_, index) => `acme-${String(index).padStart(3, "0")}`);
  new AccessTransparencyRollout(app, "access", { channels: BASE.channels, waves: { all }, ...props });
  return new MonitoringSetup(deploymentOf(synthesize(app)));
}
