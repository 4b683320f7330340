import type { MonitoringSetup } from "../deployment/monitoring-setup";
import type { Inventory, InventoryRemark } from "../inventory/inventory";
import { coverageOf, type Coverage } from "./coverage";
import { driftOf, type Drift } from "./drift";

/** Whether every project is watched, and whether what runs is what the code says. */
export interface Verification extends Drift {
  readonly coverage: Coverage;
  readonly remarks: readonly InventoryRemark[];
  readonly hasSeveralStacks: boolean;
}

/** @param setup the code, read with the inventory's hierarchy */
export function verify(setup: MonitoringSetup, inventory: Inventory): Verification {
  return {
    ...driftOf(setup, inventory),
    coverage: coverageOf(setup, inventory),
    remarks: inventory.remarks,
    hasSeveralStacks: setup.deployment.stacks.length > 1,
  };
}
