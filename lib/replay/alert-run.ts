import { describeTrigger, labelName, toldBy } from "../deployment/describe-alert";
import type { Alert, Metric } from "../deployment/model";
import type { Monitoring } from "../deployment/monitoring-setup";
import { shown } from "../deployment/unknown";
import type { LogEntry } from "../log/entry";
import { INGESTION_DELAY_SECONDS } from "../google/monitoring";
import { compile, forLog } from "../query/evaluate";
import { QueryError } from "../query/query-error";
import { isNever, NEVER, type Query } from "../query/tree";
import { cached } from "../util/collections";
import { DAY, formatTime, MINUTE } from "../util/time";
import type { AlertResult } from "./report";
import { labelReader, type LabelReader } from "./series-labels";
import { logMatchIncidents, thresholdIncidents, type Span } from "./windows";

/** The entries of one combination of labels. */
interface Series {
  readonly labels: Readonly<Record<string, string>>;
  readonly times: number[];
  /** For entries that arrived after their minute: pairs of an index into `times` and the time of arrival. */
  readonly arrivals: number[];
}

/** What became of an entry. Over several alerts, the highest stands for all. */
export enum Outcome {
  Missed,
  Counted,
  Late,
}

/** Shows an entry of one log to one alert. */
export type Tap = (entry: LogEntry, time: number, received: number) => Outcome;

/** One alert, as entries pass by. */
export class AlertRun {
  private readonly query: Query = NEVER;
  private readonly groups: readonly (readonly [string, LabelReader])[] = [];
  private readonly tests: readonly ((entry: LogEntry) => boolean)[] = [];
  private readonly series = new Map<string, Series>();
  private readonly counts = { matched: 0, drills: 0, late: 0 };
  private readonly cannotEvaluate?: string;
  private readonly cannotFire?: string;
  private readonly sorted = new Map<Series, readonly [starts: Float64Array, ends: Float64Array]>();

  /** @param counting the runs so far that count for themselves, by metric */
  constructor(
    private readonly alert: Alert,
    private readonly monitoring: Monitoring,
    counting: Map<Metric, AlertRun[]>,
  ) {
    const { condition } = alert;
    const reach = monitoring.routing.alert(alert);
    this.cannotFire = alert.enabled ? reach.blocked?.message : "it is disabled";
    this.cannotEvaluate = this.cannotFire ? undefined : reach.unknown;
    if (this.cannotFire || this.cannotEvaluate || condition.kind === "other") return;
    try {
      const labels = condition.kind === "threshold" ? condition.per : Object.keys(condition.extractors);
      this.groups = labels.map((label) => [labelName(label), labelReader(alert, label)]);
      this.tests = (condition.kind === "threshold" ? condition.labelTests : []).map(({ label, test }) => {
        const { read } = labelReader(alert, label);
        return (entry) => test(read(entry));
      });
      const twin = this.twinIn(counting);
      if (twin) ({ series: this.series, counts: this.counts, sorted: this.sorted } = twin);
      else this.query = reach.query;
    } catch (error) {
      if (!(error instanceof QueryError)) throw error;
      this.cannotEvaluate = error.message;
    }
  }

  /** The tap for one log, with all that the log's name decides done in advance; none if no entry of it can match. */
  tap(logName: string, isDrill: boolean): Tap | undefined {
    const query = forLog(this.query, logName);
    if (isNever(query)) return undefined;
    const { alert, counts, tests } = this;
    const matches = compile(query);
    const window =
      alert.condition.kind === "threshold" ? Math.min(alert.condition.windowSeconds, DAY) * 1000 : undefined;
    const perLog = this.groups.every(([, { perLog }]) => perLog);
    let series: Series | undefined;

    return (entry, time, received) => {
      if (!matches(entry) || (tests.length > 0 && !tests.every((test) => test(entry)))) return Outcome.Missed;
      counts.matched++;
      if (isDrill) counts.drills++;
      // A metric counts an entry at its timestamp, and ignores one that is a day old or ten minutes ahead.
      const delay = received - time;
      if (window !== undefined && (delay >= window || delay < -INGESTION_DELAY_SECONDS * 1000)) {
        counts.late++;
        return Outcome.Late;
      }
      if (!perLog || !series) series = this.seriesOf(entry);
      // Monitoring works in minutes, so a shorter delay is no delay.
      if (delay > MINUTE * 1000) series.arrivals.push(series.times.length, received);
      series.times.push(time);
      return Outcome.Counted;
    };
  }

  result(): AlertResult {
    const { alert } = this;
    const { incidents, suppressed } = this.incidents();
    return {
      name: alert.name,
      stack: alert.stack,
      severity: alert.severity && shown(alert.severity),
      rule: describeTrigger(alert, this.monitoring.subjectOf(alert)),
      notifies: toldBy(alert).map(({ name }) => name),
      ...this.counts,
      matched: this.cannotEvaluate ? null : this.counts.matched,
      suppressed,
      incidents: incidents
        .sort((a, b) => a.openedAt - b.openedAt)
        .map(({ openedAt, closedAt, peak, group }) => ({
          openedAt: formatTime(openedAt),
          closedAt: formatTime(closedAt),
          peak,
          labels: group.labels,
        })),
      cannotEvaluate: this.cannotEvaluate,
      cannotFire: this.cannotFire,
    };
  }

  /** An alert that differs at most in its threshold, and whose counts can therefore serve for both. */
  private twinIn(counting: Map<Metric, AlertRun[]>): AlertRun | undefined {
    const way = ({ alert: { condition } }: AlertRun): string =>
      condition.kind === "threshold"
        ? JSON.stringify([condition.windowSeconds, condition.per, condition.labelTests])
        : "";
    const { condition } = this.alert;
    if (condition.kind !== "threshold" || !condition.metric) return undefined;
    const peers = cached(counting, condition.metric, () => []);
    const twin = peers.find((peer) => way(peer) === way(this));
    if (!twin) peers.push(this);
    return twin;
  }

  private seriesOf(entry: LogEntry): Series {
    const values = this.groups.map(([, { read }]) => read(entry));
    return cached(this.series, values.join("\0"), () => ({
      labels: Object.fromEntries(this.groups.map(([label], index) => [label, values[index] ?? ""])),
      times: [],
      arrivals: [],
    }));
  }

  private incidents(): { incidents: Span<Series>[]; suppressed: number } {
    const { condition } = this.alert;
    // Sorted by labels, so that the order of the export cannot show in the result.
    const all = [...this.series].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, series]) => series);
    if (condition.kind === "logMatch") {
      const matches = all
        .flatMap((series) => Array.from(visibleFrom(series), (time) => [time, series] as const))
        .sort(([a], [b]) => a - b);
      return logMatchIncidents(matches, condition.rateLimitSeconds * 1000, condition.autoCloseSeconds * 1000);
    }
    if (condition.kind === "other") return { incidents: [], suppressed: 0 };
    const incidents = all.flatMap((group) => {
      const [starts, ends] = cached(this.sorted, group, () => {
        const starts = visibleFrom(group);
        const times = group.arrivals.length > 0 ? new Float64Array(group.times).sort() : starts;
        return [starts, times.map((time) => time + condition.windowSeconds * 1000)] as const;
      });
      return thresholdIncidents(starts, ends, condition.moreThan, condition.holdSeconds * 1000, group);
    });
    return { incidents, suppressed: 0 };
  }
}

function visibleFrom({ times, arrivals }: Series): Float64Array {
  const visible = new Float64Array(times);
  for (let index = 0; index < arrivals.length; index += 2)
    visible[arrivals[index] as number] = arrivals[index + 1] as number;
  return visible.sort();
}
