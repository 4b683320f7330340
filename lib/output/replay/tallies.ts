import type { ResourceName } from "../../google/resource-name";
import type { FieldCounts, ReplayOutcome, SourceCount } from "../../replay/outcome";
import { printText } from "../../util/text";

/** How many accesses have one value. */
export interface Tally {
  /** The value. `(none)` stands for a missing one, and `(Workspace)` for a Workspace entry, which has no such field. */
  readonly value: string;
  /** The number of accesses that have it. */
  readonly count: number;
}

export function accessTallies({
  accessesByField,
  accessesBySource,
}: ReplayOutcome): Record<"reason" | "country" | "product" | "project", Tally[]> {
  return {
    reason: fieldTallies(accessesByField.reason),
    country: fieldTallies(accessesByField.country),
    product: fieldTallies(accessesByField.product),
    project: sourceTallies(accessesBySource),
  };
}

export function sourceTallies(counts: readonly SourceCount[]): Tally[] {
  return tallies(counts.map(({ source, count }) => [sourceLabel(source), count]));
}

/** A project goes by its id, and a folder or organization by its full name. */
function sourceLabel(source: ResourceName): string {
  return source.kind === "project" ? printText(source.id) : source.toString();
}

function fieldTallies({ byValue, missing, workspace }: FieldCounts): Tally[] {
  return tallies([...byValue, ["(none)", missing], ["(Workspace)", workspace]]);
}

/** Sums by value, most first. */
function tallies(counts: readonly (readonly [string, number])[]): Tally[] {
  const sums = new Map<string, number>();
  for (const [value, count] of counts) if (count > 0) sums.set(value, (sums.get(value) ?? 0) + count);
  return [...sums]
    .map(([value, count]) => ({ value, count }))
    .sort((a, b) => b.count - a.count || (a.value < b.value ? -1 : 1));
}
