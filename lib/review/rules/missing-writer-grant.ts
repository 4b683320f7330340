import type { Deployment, Sink } from "../../deployment/model";
import type { MonitoringSetup } from "../../deployment/monitoring-setup";
import { Writers } from "../../deployment/writers";
import { DESTINATIONS } from "../../google/destinations";
import type { ResourceName } from "../../google/resource-name";
import { cached } from "../../util/collections";

export interface MissingWriterGrant {
  readonly id: "missing-writer-grant";
  readonly role: string;
  readonly destination: ResourceName;
}

const indexes = new WeakMap<Deployment, Writers>();

/** Google creates a sink whose writer may not write, and drops its entries. */
export function missingWriterGrant(sink: Sink, { deployment }: MonitoringSetup): MissingWriterGrant[] {
  const { destination, destinationKind } = sink;
  const writers = cached(indexes, deployment, () => new Writers(deployment));
  if (!destinationKind || writers.isGranted(sink)) return [];
  return [{ id: "missing-writer-grant", role: DESTINATIONS[destinationKind].writerRole, destination }];
}
