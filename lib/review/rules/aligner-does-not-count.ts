import type { Alert } from "../../deployment/model";

export interface AlignerDoesNotCount {
  readonly id: "aligner-does-not-count";
  readonly alert: string;
  /** The aligner or reducer, by Google's name for it. */
  readonly setting: string;
}

/** Only a sum is a number of entries. `ALIGN_COUNT`, for one, counts the metric's points. */
export function alignerDoesNotCount({ name, condition }: Alert): AlignerDoesNotCount[] {
  if (condition.kind !== "threshold" || !condition.miscount) return [];
  return [{ id: "aligner-does-not-count", alert: name, setting: condition.miscount }];
}
