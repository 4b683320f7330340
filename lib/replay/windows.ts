import { DAY, MINUTE } from "../util/time";

/** An incident, in milliseconds. */
export interface Span<Group> {
  readonly group: Group;
  openedAt: number;
  closedAt: number;
  peak: number;
}

/**
 * The spans in which a count exceeds a threshold for at least `hold`. Entry i counts from
 * `starts[i]` until just before `ends[i]`; both arrays are sorted.
 */
export function thresholdIncidents<Group>(
  starts: Float64Array,
  ends: Float64Array,
  moreThan: number,
  hold: number,
  group: Group,
): Span<Group>[] {
  const incidents: Span<Group>[] = [];
  let since: number | undefined;
  let peak = 0;
  for (let started = 0, ended = 0; ended < ends.length;) {
    const now = Math.min(
      started < starts.length ? (starts[started] as number) : Infinity,
      ends[ended] as number,
    );
    while (started < starts.length && starts[started] === now) started++;
    while (ended < ends.length && ends[ended] === now) ended++;
    if (started - ended > moreThan) {
      since ??= now;
      peak = Math.max(peak, started - ended);
    } else if (since !== undefined) {
      if (since + hold < now) incidents.push({ openedAt: since + hold, closedAt: now, peak, group });
      since = undefined;
      peak = 0;
    }
  }
  return incidents;
}

const DAILY_CAP = 20;
const INCIDENTS_PER_MINUTE = 2;

export interface LogMatchOutcome<Group> {
  readonly incidents: Span<Group>[];
  /** Matches that told nobody because of the rate limit or a cap. */
  readonly suppressed: number;
}

/**
 * The incidents of a log-match policy, from its matches in order of time. Each combination of labels
 * has its own incident and rate limit; the caps are the whole policy's. Google resets the daily cap
 * at a time that it does not tell, which is taken to be midnight UTC.
 */
export function logMatchIncidents<Group>(
  matches: Iterable<readonly [time: number, group: Group]>,
  rateLimit: number,
  autoClose: number,
): LogMatchOutcome<Group> {
  const incidents: Span<Group>[] = [];
  const latest = new Map<Group, { incident: Span<Group>; notifiedAt: number }>();
  let suppressed = 0;
  let today = { day: NaN, notifications: 0 };
  for (const [time, group] of matches) {
    const day = Math.floor(time / (DAY * 1000));
    if (day !== today.day) today = { day, notifications: 0 };
    const state = latest.get(group);
    const isOpen = state !== undefined && time < state.incident.closedAt;
    if (isOpen) Object.assign(state.incident, { closedAt: time + autoClose, peak: state.incident.peak + 1 });

    const crowded =
      !isOpen && time - (incidents.at(-INCIDENTS_PER_MINUTE)?.openedAt ?? -Infinity) < MINUTE * 1000;
    if (today.notifications >= DAILY_CAP || crowded || time - (state?.notifiedAt ?? -Infinity) < rateLimit) {
      suppressed++;
      continue;
    }
    today.notifications++;
    if (isOpen) {
      state.notifiedAt = time;
    } else {
      const incident = { openedAt: time, closedAt: time + autoClose, peak: 1, group };
      incidents.push(incident);
      latest.set(group, { incident, notifiedAt: time });
    }
  }
  return { incidents, suppressed };
}
