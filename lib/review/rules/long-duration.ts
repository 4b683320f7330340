import type { Alert } from "../../deployment/model";

export interface LongDuration {
  readonly id: "long-duration";
  readonly alert: string;
  readonly holdSeconds: number;
}

/** An access counts for one window, so it cannot keep a condition true for longer. */
export function longDuration({ name, condition }: Alert): LongDuration[] {
  if (condition.kind !== "threshold" || condition.holdSeconds < condition.windowSeconds) return [];
  return [{ id: "long-duration", alert: name, holdSeconds: condition.holdSeconds }];
}
