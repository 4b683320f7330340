import type { Metric } from "../deployment/model";
import { defaultNameAt, isDefaultName, withoutBucketSuffix } from "../google/generated-names";
import { structureKey } from "../util/structure";
import { printText } from "../util/text";
import { inStackOf, type StackChange } from "./change";
import type { Comparison } from "./comparison";
import { pairUp } from "./pair-up";

/** The address of a monitor's metric of all accesses, which stands for the monitor. The group is the monitor's part. */
const MAIN_METRIC = /^google_logging_metric\.(?!.*alerts_.*_metric_)(.*_)?metric_counter-/;

/** Monitors that are renamed or moved without `formerPath`. */
export function renamedMonitors({ before, after, stacks }: Comparison): StackChange[] {
  const isMain = ({ resource }: Metric): boolean => MAIN_METRIC.test(resource.address);
  const { pairs } = pairUp(before.metrics.filter(isMain), after.metrics.filter(isMain), [
    (metric) => structureKey([metric.project, monitorName(metric)]),
    // A default name is made from the path, so another one in the same project means another path.
    (metric) => (isDefaultName(monitorName(metric)) ? metric.project : undefined),
  ]);
  return pairs.flatMap(([old, fresh]) => {
    const keepsAddresses =
      addressPrefix(old) === addressPrefix(fresh) || stacks.successorOf(old.resource) !== undefined;
    if (monitorName(old) === monitorName(fresh) && keepsAddresses) return [];
    return inStackOf(old, old.project, [
      {
        effect: "weakens",
        fact: { kind: "monitor-renamed", formerPath: formerPathOf(old) },
        basis: [old.resource.address, fresh.resource.address],
      },
    ]);
  });
}

function monitorName({ name }: Metric): string {
  return withoutBucketSuffix(printText(name.id));
}

function addressPrefix({ resource }: Metric): string | undefined {
  return MAIN_METRIC.exec(resource.address)?.[1];
}

/** The path that gives a monitor the names that it has. Under a rollout, that is the rollout's. */
function formerPathOf(metric: Metric): string | undefined {
  const { constructPath } = metric.resource;
  if (constructPath === undefined) return undefined;
  // The last two ids are the AccessMetric's and its resource's.
  const ids = constructPath
    .split("/")
    .slice(0, -2)
    .filter((id) => id !== "Default");
  const monitorPath = ids.join("/");
  const rolloutPath = ids.slice(0, -1).join("/");

  const name = monitorName(metric);
  if (name === defaultNameAt(rolloutPath, "")) return rolloutPath;
  const isFromOtherPath =
    isDefaultName(name) && name !== defaultNameAt(monitorPath, printText(metric.project.id));
  return isFromOtherPath ? undefined : monitorPath;
}
