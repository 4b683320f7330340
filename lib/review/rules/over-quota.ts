import type { MonitoringSetup } from "../../deployment/monitoring-setup";
import { API_LIMITS } from "../../google/api-limits";
import { LIMITS } from "../../google/limits";
import type { ResourceName } from "../../google/resource-name";
import { groupBy } from "../../util/collections";

export interface OverQuota {
  readonly id: "invalid-resource";
  readonly cause: "quota";
  readonly counted: "metrics" | "sinks";
  readonly container: ResourceName;
  readonly most: number;
}

/** Unrelated metrics and sinks use up the same quota. That of policies is left out, as Google raises it on request. */
export function overQuota({ deployment, metrics, sinks }: MonitoringSetup): OverQuota[] {
  return [
    ...exceeding("metrics", LIMITS.metricsPerProject, deployment.metrics, metrics),
    ...exceeding("sinks", API_LIMITS.sinksPerParent, deployment.sinks, sinks),
  ];
}

type Named = readonly { readonly name: ResourceName }[];

function exceeding(counted: OverQuota["counted"], most: number, all: Named, ours: Named): OverQuota[] {
  const used = new Set(ours.map(({ name }) => name.container));
  const problems: OverQuota[] = [];
  for (const [container, names] of groupBy(new Set(all.map(({ name }) => name)), (name) => name.container)) {
    if (container?.isKnown && used.has(container) && names.length > most)
      problems.push({ id: "invalid-resource", cause: "quota", counted, container, most });
  }
  return problems;
}
