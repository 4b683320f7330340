import { groupBy } from "../util/collections";
import { formatNumber } from "../util/words";
import type { Checker } from "./checker";
import { LIMITS } from "../google/limits";
import type { CheckedSink } from "./sink";
import type { Source } from "./watch";

/** Refuses sinks whose writers' grants would not fit the IAM policy of a destination's project. */
export function checkGrantQuotas(
  check: Checker,
  project: string,
  sources: readonly Source[],
  sinks: readonly CheckedSink[],
  others = 0,
): void {
  for (const [owner, routes] of groupBy(sinks, (sink) => destinationProject(sink) ?? project)) {
    const foreign = sources.filter(({ kind, id }) => kind !== "project" || id !== owner).length;
    // A policy counts a principal once for each binding. Writing to a log bucket takes two, or none from its own project.
    const principals = routes.reduce(
      (sum, { logBucket }) => sum + (logBucket ? 2 * foreign : sources.length),
      owner === project ? others : 0,
    );
    if (principals > LIMITS.principalsPerIamPolicy) {
      check.fault(
        `needs ${formatNumber(principals)} principals in the IAM policy of ${owner} (${formatNumber(sources.length)} sources, each with its writer's grants), ` +
          `but a policy can have ${formatNumber(LIMITS.principalsPerIamPolicy)}. Watch the projects' folders or the organization instead.`,
      );
    }
    if (routes.length > LIMITS.bindingsPerRoleAndPrincipal) {
      check.fault(
        `has ${routes.length} sinks into ${owner}, but IAM can give their shared writer one role only ${LIMITS.bindingsPerRoleAndPrincipal} times. Merge some with anyOf.`,
      );
    }
  }
}

function destinationProject({ pubsub, bigquery, storage, logBucket }: CheckedSink): string | undefined {
  return storage?.project ?? (pubsub ?? bigquery ?? logBucket)?.existing?.split("/")[1];
}
