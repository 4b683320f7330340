import { canMatchAccess } from "../../deployment/access-search";
import { passedBy } from "../../deployment/entry-flow";
import type { Sink } from "../../deployment/model";
import type { MonitoringSetup } from "../../deployment/monitoring-setup";
import type { ResourceName } from "../../google/resource-name";
import { groupBy } from "../../util/collections";

/**
 * The watchdog sinks that come or go with a team's folder. They guard nothing but that team's sinks, and the other
 * side has no sink there to guard, so they are a part of the team's change and none of the tamper alerts.
 */
export function teamWatchdogs(
  side: MonitoringSetup,
  other: MonitoringSetup,
  countingBuckets: ReadonlySet<ResourceName>,
): Sink[] {
  const otherSources = new Set(other.sinks.map(({ source }) => source));
  const isCounting = ({ destination }: Sink): boolean => countingBuckets.has(destination);
  const isWatchdog = (sink: Sink): boolean =>
    side.subjectOf(sink) === "tamper" &&
    !sink.includeChildren &&
    other.storage.destinations.includes(sink.destination) &&
    canMatchAccess(passedBy(sink)) === false;

  return [...groupBy(side.sinks, ({ source }) => source)].flatMap(([source, sinks]) => {
    if (otherSources.has(source) || !sinks.some(isCounting)) return [];
    const rest = sinks.filter((sink) => !isCounting(sink));
    return rest.every(isWatchdog) ? rest : [];
  });
}
