import type { LogEntry } from "../log/entry";
import { DRILL_LOG_ID, parentOf } from "../log/log-names";
import { plainText, printable, shellWord } from "../util/escape";
import { countOf, formatNumber, listOf } from "../util/words";
import type { Drill } from "../drill/drill";

/** The command that writes an entry. A control character becomes a JSON escape, which means the same. */
export function commandFor({ logName, severity = "DEFAULT", jsonPayload }: LogEntry): string {
  const [kind = "", id] = parentOf(logName).split("/");
  const payload = printable(JSON.stringify(jsonPayload));
  return [
    "gcloud",
    "logging",
    "write",
    DRILL_LOG_ID,
    payload,
    "--payload-type=json",
    `--severity=${severity}`,
    `--${kind.slice(0, -1)}=${id}`,
  ]
    .map(shellWord)
    .join(" ");
}

/** The drill as a shell script whose comments explain it. */
export function drillScript({
  alert,
  stack,
  notifies,
  commands,
  alsoFires,
  withinMinutes,
  waitMinutes,
}: Drill): string {
  return plainText([
    `# A drill of ${alert} in ${stack}. It tells ${listOf(notifies) || "nobody"}. Nothing has been run.`,
    alsoFires.length > 0
      ? `# These alerts will fire too: ${listOf(alsoFires)}.`
      : "# No other alert will fire.",
    ...(withinMinutes
      ? [`# Run all ${formatNumber(commands.length)} commands within ${countOf(withinMinutes, "minute")}.`]
      : []),
    `# Then wait up to ${countOf(waitMinutes, "minute")}. An incident that is still open raises nothing new.`,
    ...commands,
  ]);
}
