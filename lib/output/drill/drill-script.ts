import type { DrillPlan } from "../../drill/plan";
import { plainText } from "../terminal";
import { describeDuration } from "../../util/time";
import { formatNumber, listOf } from "../../util/words";
import { drillReport } from "./drill-report";

/** The drill as a shell script whose comments explain it. */
export function drillScript(plan: DrillPlan): string {
  const { alert, stack, notifies, commands, alsoFires } = drillReport(plan);
  const comments = [
    `A drill of ${alert} in ${stack}. It notifies ${listOf(notifies) || "nobody"}. Nothing has been run.`,
    alsoFires.length > 0 ? `These alerts will fire too: ${listOf(alsoFires)}.` : "No other alert will fire.",
  ];
  if (plan.withinSeconds !== undefined)
    comments.push(
      `Run all ${formatNumber(commands.length)} commands within ${describeDuration(plan.withinSeconds)}.`,
    );
  comments.push(
    `Then wait up to ${describeDuration(plan.waitSeconds)}. An incident that is still open raises nothing new.`,
  );
  return plainText([...comments.map((comment) => `# ${comment}`), ...commands]);
}
