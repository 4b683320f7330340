import type { MonitoringSetup } from "../deployment/monitoring-setup";
import type { ResourceName } from "../google/resource-name";
import type { Inventory, InventoryRemark } from "../inventory/inventory";
import type { Finding } from "../review/finding";
import { groupFindings, type FindingGroup } from "../review/finding-groups";
import { partsByStack } from "../review/stack-parts";
import { coverageOf, type Coverage } from "./coverage";
import { driftOf, type Drift } from "./drift";
import { searchInterceptors } from "./interceptors";
import { liveFinding } from "./live-finding";
import { searchSnoozes } from "./snoozes";
import { statusFindings } from "./status-findings";
import type { Unlisted } from "./unlisted";

/** Whether every project is watched, and whether what runs is what the code says. */
export interface Verification extends Drift {
  readonly coverage: Coverage;
  /** The findings on resources, with those that are alike put together. Those on projects are in `coverage`. */
  readonly findingGroups: readonly FindingGroup[];
  readonly unlisted: readonly Unlisted[];
  readonly remarks: readonly InventoryRemark[];
  readonly hasSeveralStacks: boolean;
}

const NOWHERE = { stack: "", address: "" };

/** @param setup the code, read with the inventory's hierarchy */
export function verify(setup: MonitoringSetup, inventory: Inventory, now = Date.now()): Verification {
  const drift = driftOf(setup, inventory);
  const coverage = coverageOf(setup, inventory);
  const searches = [
    searchSnoozes(setup, inventory, drift.matches, now),
    searchInterceptors(setup, inventory),
  ];
  const onResources = [
    ...statusFindings(setup, drift.matches),
    ...searches.flatMap(({ findings }) => findings),
    ...drift.findings,
  ];
  if (drift.checked === 0 && inventory.hierarchy.projects.length === 0)
    onResources.unshift(liveFinding({ id: "nothing-checked" }, NOWHERE));
  return {
    ...drift,
    coverage,
    findings: [...gapFindings(coverage), ...onResources],
    findingGroups: groupFindings(onResources, partsByStack(setup)),
    unlisted: searches.map(({ unlisted }) => unlisted).filter(({ places }) => places.length > 0),
    remarks: inventory.remarks,
    hasSeveralStacks: setup.deployment.stacks.length > 1,
  };
}

/** A gap is a finding, so that it fails the run and can be accepted like any other. */
function gapFindings({ unwatched, undecided }: Coverage): Finding[] {
  const gap = (id: "project-unwatched" | "project-undecided", project: ResourceName): Finding =>
    liveFinding({ id, project }, { stack: "", address: project.toString() });
  return [
    ...unwatched.map(({ project }) => gap("project-unwatched", project)),
    ...undecided.map(({ project }) => gap("project-undecided", project)),
  ];
}
