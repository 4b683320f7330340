import type { Resource } from "../../deployment/terraform/resource";
import type { Comparison } from "../comparison";
import type { Edit } from "./edits";

/** What a resource can stop waiting for without harm: an apply that comes too early then fails aloud. */
const LOUD_PREREQUISITES = /^(time_sleep|google_project_service|google_logging_metric)\./;

/** A change of `depends_on`, and whether it lets the resource come before something that it needs. */
export function orderingEdit(
  old: Resource,
  fresh: Resource,
  comparison: Comparison,
): { edit: Edit; isHarmless: boolean } | undefined {
  if (!old.isConfiguration || !fresh.isConfiguration) return undefined;
  const dropped = old.dependsOn.filter((address) => !fresh.dependsOn.includes(address));
  if (dropped.length === 0 && old.dependsOn.length === fresh.dependsOn.length) return undefined;

  const isStillNeeded = (address: string): boolean => {
    const prerequisite = comparison.stacks.freshStack(fresh.stack)?.blocks.get(address);
    return (
      prerequisite !== undefined &&
      comparison.freshDependencies.has(prerequisite) &&
      !LOUD_PREREQUISITES.test(address)
    );
  };
  const path = "depends_on";
  const edit = {
    old,
    fresh,
    path,
    pattern: path,
    before: old.dependsOn,
    after: fresh.dependsOn,
    isSensitive: false,
  };
  return { edit, isHarmless: old.address !== fresh.address || !dropped.some(isStillNeeded) };
}
