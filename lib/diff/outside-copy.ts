import type { Sink } from "../deployment/model";
import type { MonitoringSetup } from "../deployment/monitoring-setup";
import type { ResourceName } from "../google/resource-name";
import { keyOf } from "../query/tree";
import type { Verdict } from "./change";
import type { Comparison } from "./comparison";

/** A copy to a project outside the deployment gives that project's owners the entries. */
export function outsideCopy(sink: Sink, comparison: Comparison): Verdict | undefined {
  const { after } = comparison;
  const { destination, source } = sink;
  const isOwn = (project: ResourceName): boolean => project === source || comparison.isInside(project);
  const owner =
    destination.container ?? after.storage.stores.find(({ name }) => name === destination)?.project;
  if (owner && isOwn(owner)) return undefined;

  // The name of a Cloud Storage bucket does not say whose it is. The writer's other grant can only claim to.
  const project = owner ?? projectsGrantedTo(sink, after).find((candidate) => !isOwn(candidate));
  return {
    effect: project ? "weakens" : "undecided",
    fact: { kind: "copy-outside", subject: destination, project },
    basis: keyOf(after.router.toDestination(destination).query),
  };
}

function projectsGrantedTo({ resource }: Sink, { deployment }: MonitoringSetup): ResourceName[] {
  return deployment.grants
    .filter(
      (grant) =>
        grant.resource.stack === resource.stack && grant.resource.references.includes(resource.address),
    )
    .map(({ target }) => target)
    .filter(({ kind }) => kind === "project");
}
