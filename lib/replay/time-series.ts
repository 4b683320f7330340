import { MINUTE } from "../util/time";
import type { Labels } from "./outcome";

/** For each entry, when it starts and stops counting in a window. Each array is sorted by itself. */
export interface CountingTimes {
  readonly starts: Float64Array;
  readonly ends: Float64Array;
}

/** The entries of one combination of labels. */
export class TimeSeries {
  private readonly times: number[] = [];
  /** For entries that arrived after their minute: pairs of an index into `times` and the time of arrival. */
  private readonly arrivals: number[] = [];

  constructor(readonly labels: Labels) {}

  add(time: number, received: number): void {
    // Monitoring works in minutes, so a shorter delay is no delay.
    if (received - time > MINUTE * 1000) this.arrivals.push(this.times.length, received);
    this.times.push(time);
  }

  /** When each entry became visible to Monitoring, in order. */
  visibleTimes(): Float64Array {
    const { arrivals } = this;
    const visible = new Float64Array(this.times);
    for (let index = 0; index < arrivals.length; index += 2)
      visible[arrivals[index] as number] = arrivals[index + 1] as number;
    return visible.sort();
  }

  /** An entry counts from when it is visible until its timestamp leaves the window. */
  countingTimes(window: number): CountingTimes {
    const starts = this.visibleTimes();
    const timestamps = this.arrivals.length > 0 ? new Float64Array(this.times).sort() : starts;
    return { starts, ends: timestamps.map((time) => time + window) };
  }
}
