import { dependenciesOf } from "../deployment/dependencies";
import { identitiesOf } from "../deployment/identity";
import type { MonitoringSetup } from "../deployment/monitoring-setup";
import { ResourceName, type ResourceKind } from "../google/resource-name";
import { unique } from "../util/collections";

/** The places that have to be listed to verify a deployment. Each list is sorted. */
export interface CollectionPlan {
  readonly organizations: readonly ResourceName[];
  /** The projects, folders and organizations that have its sinks, or above which a sink could intercept. */
  readonly sources: readonly ResourceName[];
  /** The projects that have its metrics, policies, channels and log buckets. */
  readonly monitoringProjects: readonly ResourceName[];
  readonly pubsubProjects: readonly ResourceName[];
  readonly views: readonly ResourceName[];
  /** The other things on which it grants roles. */
  readonly grantTargets: readonly ResourceName[];
  /** Names that only an apply settles, so that no command can hold them. */
  readonly unknown: readonly ResourceName[];
}

export function planCollection(setup: MonitoringSetup): CollectionPlan {
  const { sinks, metrics, alerts, storage, deployment } = setup;
  const dependencies = dependenciesOf(setup);
  const unknown = new Set<ResourceName>();
  function known(names: readonly ResourceName[]): ResourceName[] {
    for (const name of names) if (!name.isKnown) unknown.add(name);
    return unique(names.filter(({ isKnown }) => isKnown)).sort();
  }
  const projectsWith = (...kinds: ResourceKind[]): ResourceName[] =>
    storage.stores.filter(({ name }) => kinds.includes(name.kind)).map(({ project }) => project);

  const monitoringProjects = known([
    ...[...metrics, ...alerts].map(({ project }) => project),
    ...projectsWith("logBucket"),
  ]);
  const sources = known([...sinks.map(({ source }) => source), ...monitoringProjects]);
  const grants = deployment.grants.filter(({ resource }) => dependencies.has(resource));
  const views = [...identitiesOf(deployment)]
    .filter(([resource]) => dependencies.has(resource))
    .flatMap(([, identity]) =>
      identity instanceof ResourceName && identity.kind === "logView" ? [identity] : [],
    );
  const targets = [
    ...grants.filter(({ view }) => view === undefined).map(({ target }) => target),
    ...storage.stores.map(({ name }) => name),
  ];
  return {
    organizations: sources.filter(({ kind }) => kind === "organization"),
    sources,
    monitoringProjects,
    pubsubProjects: known(projectsWith("topic", "subscription")),
    views: known(views),
    grantTargets: known(targets),
    unknown: [...unknown].sort(),
  };
}
