import { isCloudAccess, type LogEntry } from "../log/entry";
import { someValue } from "../query/evaluate";
import type { FieldCounts } from "./outcome";

/** Counts accesses by the values of one field. A value that an entry repeats counts once. */
export class FieldCounter {
  private readonly values = new Map<string, { count: number; lastEntry: number }>();
  private readonly path: readonly string[];
  private entryNumber = 0;
  private hasValue = false;
  private missing = 0;
  private workspace = 0;

  constructor(field: string) {
    this.path = field.split(".");
  }

  add(entry: LogEntry): void {
    this.entryNumber++;
    this.hasValue = false;
    someValue(entry, this.path, this.countValue);
    if (this.hasValue) return;
    if (isCloudAccess(entry)) this.missing++;
    else this.workspace++;
  }

  result(): FieldCounts {
    const byValue = new Map([...this.values].map(([value, { count }]) => [value, count]));
    return { byValue, missing: this.missing, workspace: this.workspace };
  }

  /** Always false, so that `someValue` visits every value. */
  private readonly countValue = (value: unknown): boolean => {
    if (typeof value !== "string" || value === "") return false;
    this.hasValue = true;
    const known = this.values.get(value);
    if (!known) {
      this.values.set(value, { count: 1, lastEntry: this.entryNumber });
    } else if (known.lastEntry !== this.entryNumber) {
      known.count++;
      known.lastEntry = this.entryNumber;
    }
    return false;
  };
}
