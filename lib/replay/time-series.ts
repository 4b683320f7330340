import { MINUTE } from "../util/time";
import type { Labels } from "./outcome";

/**
 * The times at which entries start and stop counting in a window. The arrays are sorted separately, so one
 * index need not mean the same entry in both.
 */
export interface CountingTimes {
  readonly starts: Float64Array;
  readonly ends: Float64Array;
}

/** The entries of one combination of labels. All times and windows are in milliseconds. */
export class TimeSeries {
  private readonly times: number[] = [];
  /** Two numbers for each entry that arrived over a minute late: its index in `times`, then its time of arrival. */
  private readonly lateArrivals: number[] = [];

  constructor(readonly labels: Labels) {}

  add(time: number, received: number): void {
    // Monitoring works in minutes, so a shorter delay is no delay.
    if (received - time > MINUTE * 1000) this.lateArrivals.push(this.times.length, received);
    this.times.push(time);
  }

  /** When each entry became visible to Monitoring, in order. */
  visibleTimes(): Float64Array {
    const { lateArrivals } = this;
    const visible = new Float64Array(this.times);
    for (let index = 0; index < lateArrivals.length; index += 2)
      visible[lateArrivals[index] as number] = lateArrivals[index + 1] as number;
    return visible.sort();
  }

  /** An entry counts from when it is visible until its timestamp leaves the window. */
  countingTimes(window: number): CountingTimes {
    const starts = this.visibleTimes();
    // Without late arrivals, `starts` already holds the sorted timestamps.
    const timestamps = this.lateArrivals.length > 0 ? new Float64Array(this.times).sort() : starts;
    return { starts, ends: timestamps.map((time) => time + window) };
  }
}
