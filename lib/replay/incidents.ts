import { LIMITS } from "../google/limits";
import { DAY, MINUTE } from "../util/time";
import type { IncidentSpan, Labels } from "./outcome";
import type { CountingTimes } from "./time-series";

// Google's rules for when an incident opens and closes. All times and durations are in milliseconds.

export interface Incidents {
  readonly incidents: IncidentSpan[];
  /** Matches that notified nobody because of a rate limit or a cap. */
  readonly suppressed: number;
}

/** The spans in which the count of one series exceeds a threshold for at least `hold`. */
export function thresholdIncidents(
  { starts, ends }: CountingTimes,
  moreThan: number,
  hold: number,
  labels: Labels,
): IncidentSpan[] {
  const incidents: IncidentSpan[] = [];
  let started = 0;
  let ended = 0;
  let aboveSince: number | undefined;
  let peak = 0;
  // The count changes only when an entry enters or leaves the window, so those are the times to visit.
  while (ended < ends.length) {
    const nextStart = started < starts.length ? (starts[started] as number) : Infinity;
    const now = Math.min(nextStart, ends[ended] as number);
    while (started < starts.length && starts[started] === now) started++;
    while (ended < ends.length && ends[ended] === now) ended++;

    const count = started - ended;
    if (count > moreThan) {
      aboveSince ??= now;
      peak = Math.max(peak, count);
    } else if (aboveSince !== undefined) {
      const openedAt = aboveSince + hold;
      if (openedAt < now) incidents.push({ openedAt, closedAt: now, peak, labels });
      aboveSince = undefined;
      peak = 0;
    }
  }
  return incidents;
}

/**
 * The incidents of a log-match policy, from its matches in order of time. Each combination of labels, which
 * must be one object, has its own incident and rate limit; the caps are the whole policy's. Google resets the
 * daily cap at a time that it does not publish, which is taken to be midnight UTC.
 */
export function logMatchIncidents(
  matches: Iterable<readonly [time: number, labels: Labels]>,
  rateLimit: number,
  autoClose: number,
): Incidents {
  const incidents: IncidentSpan[] = [];
  const latest = new Map<Labels, { incident: IncidentSpan; notifiedAt: number }>();
  let suppressed = 0;
  let today = { day: NaN, notifications: 0 };
  for (const [time, labels] of matches) {
    const day = Math.floor(time / (DAY * 1000));
    if (day !== today.day) today = { day, notifications: 0 };

    const previous = latest.get(labels);
    const isOpen = previous !== undefined && time < previous.incident.closedAt;
    if (isOpen) {
      previous.incident.closedAt = time + autoClose;
      previous.incident.peak++;
    }

    const isDayFull = today.notifications >= LIMITS.logMatchNotificationsPerDay;
    const isRateLimited = previous !== undefined && time - previous.notifiedAt < rateLimit;
    if (isDayFull || isRateLimited || (!isOpen && isMinuteFull(incidents, time))) {
      suppressed++;
      continue;
    }

    today.notifications++;
    if (isOpen) {
      previous.notifiedAt = time;
    } else {
      const incident = { openedAt: time, closedAt: time + autoClose, peak: 1, labels };
      incidents.push(incident);
      latest.set(labels, { incident, notifiedAt: time });
    }
  }
  return { incidents, suppressed };
}

function isMinuteFull(incidents: readonly IncidentSpan[], time: number): boolean {
  const oldest = incidents.at(-LIMITS.logMatchIncidentsPerMinute);
  return oldest !== undefined && time - oldest.openedAt < MINUTE * 1000;
}
