import { isCloudAccess, type LogEntry } from "../log/entry";
import { someValue } from "../query/evaluate";
import type { Tally } from "./report";

/** Counts accesses by the values of one field. */
export class FieldTally {
  private readonly counts = new Map<string, { count: number; lastEntry: number }>();
  private readonly path: readonly string[];
  private entry = 0;
  private found = false;

  constructor(field: string) {
    this.path = field.split(".");
  }

  add(entry: LogEntry): void {
    this.entry++;
    this.found = false;
    someValue(entry, this.path, this.count);
    if (!this.found) this.count(isCloudAccess(entry) ? "(none)" : "(Workspace)");
  }

  tallies(): Tally[] {
    return tallies([...this.counts].map(([value, { count }]) => [value, count]));
  }

  /** Always false, so that `someValue` visits every value. */
  private readonly count = (value: unknown): boolean => {
    if (typeof value !== "string" || value === "") return false;
    this.found = true;
    const tally = this.counts.get(value);
    if (!tally) this.counts.set(value, { count: 1, lastEntry: this.entry });
    else if (tally.lastEntry !== this.entry) {
      tally.count++;
      tally.lastEntry = this.entry;
    }
    return false;
  };
}

/** Sums by value, most first. */
export function tallies(counts: readonly (readonly [string, number])[]): Tally[] {
  const sums = new Map<string, number>();
  for (const [value, count] of counts) if (count > 0) sums.set(value, (sums.get(value) ?? 0) + count);
  return [...sums]
    .map(([value, count]) => ({ value, count }))
    .sort((a, b) => b.count - a.count || (a.value < b.value ? -1 : 1));
}
