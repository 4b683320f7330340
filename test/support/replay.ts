import { MonitoringSetup } from "../../lib/deployment/monitoring-setup";
import { unwrap } from "../../lib/exports/unwrap";
import { Replay } from "../../lib/replay/replay";
import { setupOf } from "./setup-of";

export function replayJson(json, entries) {
  const replay = new Replay(json instanceof MonitoringSetup ? json : setupOf(json));
  unwrap(entries, 1, replay);
  const report = replay.report();
  return { ...report, alert: (name) => report.alerts.find((alert) => alert.name === name) };
}
