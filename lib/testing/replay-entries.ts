import { synthesize, type Synthesizable } from "../constructs/synthesize";
import { deploymentOf, loadDeployment } from "../deployment/load";
import { MonitoringSetup } from "../deployment/monitoring-setup";
import type { LogEntry } from "../log/entry";
import { unwrap } from "../exports/unwrap";
import { Replay } from "../replay/replay";
import type { AlertResult, ReplayReport } from "../replay/report";
import { unique } from "../util/collections";
import { suggest } from "../util/words";

/** What entries did to a stack's alerts. */
export interface ReplayResult {
  /** The names of the alerts that opened an incident, sorted. It throws if an alert cannot be evaluated. */
  readonly fired: readonly string[];
  /** Whether an alert of this name opened an incident. It throws as `alert` does. */
  fires(name: string): boolean;
  /** One alert's result. It throws if the name is unknown or in several stacks, or if the alert cannot be evaluated. */
  alert(name: string, stack?: string): AlertResult;
  /** All that `access-transparency replay --format json` would print. */
  readonly report: ReplayReport;
}

/**
 * Runs entries through the Terraform of a stack.
 *
 * @param target a stack, an app, a construct in a stack, or a path as the command line takes it
 */
export function replay(target: Synthesizable | string, entries: readonly LogEntry[]): ReplayResult {
  const run = new Replay(
    new MonitoringSetup(typeof target === "string" ? loadDeployment(target) : deploymentOf(synthesize(target))),
  );
  unwrap(entries, 0, run);
  const report = run.report();

  const evaluated = (alerts: readonly AlertResult[]): readonly AlertResult[] => {
    const unknown = alerts.find(({ cannotEvaluate }) => cannotEvaluate);
    if (unknown)
      throw new Error(
        `The alert ${unknown.name} cannot be evaluated: ${unknown.cannotEvaluate}. Use a literal value in the test.`,
      );
    return alerts;
  };
  const named = (name: string, stack?: string): readonly AlertResult[] => {
    const inStack = report.alerts.filter((alert) => alert.stack === (stack ?? alert.stack));
    const alerts = inStack.filter((alert) => alert.name === name);
    if (alerts.length === 0)
      throw new Error(
        `There is no alert named "${name}"${stack ? ` in ${stack}` : ""}. ${suggest(name, unique(inStack.map((alert) => alert.name)))}`,
      );
    return evaluated(alerts);
  };
  return {
    report,
    get fired() {
      return unique(
        evaluated(report.alerts)
          .filter(({ incidents }) => incidents.length > 0)
          .map(({ name }) => name),
      ).sort();
    },
    fires: (name) => named(name).some(({ incidents }) => incidents.length > 0),
    alert(name, stack) {
      const [alert, other] = named(name, stack);
      if (!alert || other)
        throw new Error(`Several alerts are named "${name}". Give the stack too, or use fires().`);
      return alert;
    },
  };
}
