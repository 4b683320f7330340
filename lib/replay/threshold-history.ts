import type { ThresholdHistory } from "./outcome";
import type { CountingTimes } from "./time-series";

/** The rules of `thresholdIncidents`, for all thresholds in one pass. */
export function thresholdHistory(allSeries: readonly CountingTimes[], hold: number): ThresholdHistory {
  const incidents: number[] = [];
  for (const { starts, ends } of allSeries) {
    // For each threshold that the count is above, the time since which it has been.
    const aboveSince: number[] = [];
    let started = 0;
    let ended = 0;
    while (ended < ends.length) {
      const now = Math.min(starts[started] ?? Infinity, ends[ended] as number);
      while (starts[started] === now) started++;
      while (ends[ended] === now) ended++;

      const count = Math.max(0, started - ended);
      while (aboveSince.length < count) aboveSince.push(now);
      while (incidents.length < count) incidents.push(0);
      while (aboveSince.length > count) {
        const since = aboveSince.pop() as number;
        if (since + hold < now) (incidents[aboveSince.length] as number)++;
      }
    }
  }
  return incidents;
}

export interface TriedThreshold {
  readonly moreThan: number;
  readonly incidents: number;
}

const MOST_ROUND_NUMBERS = 5;

export function peakOf(histories: readonly ThresholdHistory[]): number {
  return histories.reduce((peak, { length }) => Math.max(peak, length), 0);
}

/** A few thresholds worth comparing: 0, the highest round numbers below the peak, and the peak, which stays quiet. */
export function triedThresholds(histories: readonly ThresholdHistory[]): TriedThreshold[] {
  const peak = peakOf(histories);
  const round: number[] = [];
  for (let power = 1; power < peak; power *= 10) round.push(power, 2 * power, 5 * power);
  const below = round.filter((number) => number < peak).slice(-MOST_ROUND_NUMBERS);
  return [...new Set([0, ...below, peak])].map((moreThan) => ({
    moreThan,
    incidents: histories.reduce((sum, history) => sum + (history[moreThan] ?? 0), 0),
  }));
}
