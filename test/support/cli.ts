import { Readable } from "node:stream";
import { run } from "../../lib/cli/run";
import { deploymentOf } from "../../lib/deployment/load";
import { Monitoring } from "../../lib/deployment/monitoring";
import { unwrap } from "../../lib/exports/unwrap";
import { Replay } from "../../lib/replay/replay";

export async function cli(args, input = []) {
  const seen = { stdout: "", stderr: "" };
  const stream = (name) => ({ write: (text) => (seen[name] += text) });
  const code = await run(args, {
    stdin: Readable.from(input),
    stdout: stream("stdout"),
    stderr: stream("stderr"),
  });
  return { code, ...seen };
}

export const monitoringOf = (json) => new Monitoring(deploymentOf([["test", json]]));

export function replayJson(json, entries) {
  const replay = new Replay(json instanceof Monitoring ? json : monitoringOf(json));
  unwrap(entries, 1, replay);
  const report = replay.report();
  return { ...report, alert: (name) => report.alerts.find((alert) => alert.name === name) };
}
