import { Hierarchy } from "../deployment/hierarchy";
import type { Alert } from "../deployment/model";
import { MonitoringSetup } from "../deployment/monitoring-setup";
import type { ResourceName } from "../google/resource-name";
import { unique } from "../util/collections";

// Whether a drill reaches a team by folders depends on where the written-to project lies, which may not be known.

/** The setup as it would be if a source lay in the folders of every team whose projects are not known. */
export function withSourceInTeamFolders(setup: MonitoringSetup, source: ResourceName): MonitoringSetup {
  const unlisted = new Set(
    setup.alerts.flatMap((alert) => setup.router.toAlert(alert).unlistedFolders ?? []),
  );
  if (unlisted.size === 0) return setup;
  // A source has one parent, so it lies in all these folders only if each lies in the next.
  const chain = source.kind === "organization" ? [...unlisted] : unique([source, ...unlisted]);
  const nodes = chain.map((name, index) => ({ name, parent: chain[index + 1], isActive: true }));
  return new MonitoringSetup(setup.deployment, new Hierarchy(nodes));
}

/** The folders in one of which a source must lie for its entries to reach an alert; `undefined` if that is settled. */
export function foldersNeeded(
  { router }: MonitoringSetup,
  alert: Alert,
  source: ResourceName,
): readonly ResourceName[] | undefined {
  const { unlistedFolders } = router.toAlert(alert);
  return unlistedFolders?.includes(source) ? undefined : unlistedFolders;
}
