import type { Alert } from "../../deployment/model";
import { INGESTION_DELAY_SECONDS } from "../../google/monitoring";

export interface ShortWindow {
  readonly id: "short-window";
  readonly alert: string;
  readonly windowSeconds: number;
}

/** A log-based metric's points arrive late, and can miss a short window. */
export function shortWindow({ name, condition, doubt }: Alert): ShortWindow[] {
  if (condition.kind !== "threshold" || doubt) return [];
  const { windowSeconds } = condition;
  return windowSeconds < INGESTION_DELAY_SECONDS ? [{ id: "short-window", alert: name, windowSeconds }] : [];
}
