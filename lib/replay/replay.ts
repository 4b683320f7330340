import type { Metric } from "../deployment/model";
import type { Monitoring } from "../deployment/monitoring-setup";
import type { LogEntry } from "../log/entry";
import { FIELDS } from "../log/fields";
import { DRILL_LOG_ID, isAccessLog, logIdOf, parentOf, projectOf } from "../log/log-names";
import { cached } from "../util/collections";
import { formatTime, HOUR } from "../util/time";
import { AlertRun, Outcome, type Tap } from "./alert-run";
import { EXPORT_COMMAND } from "../exports/limits";
import type { Receiver } from "../exports/unwrap";
import type { ReplayReport, Tally, Timeline } from "./report";
import { SeenEntries } from "./seen-entries";
import { FieldTally, tallies } from "./tally";

/** What is the same for all entries of one log. */
interface Log {
  /** A number for the log's parent. An `insertId` is unique only within one. */
  readonly origin: number;
  readonly isAccess: boolean;
  readonly isDrill: boolean;
  readonly taps: readonly Tap[];
  accesses: number;
  unseen: number;
}

const newBlock = (): Uint32Array => new Uint32Array(1024);

/** Runs entries, in any order, through a deployment's alerts. */
export class Replay implements Receiver {
  readonly counts = { read: 0, accessTransparency: 0, duplicates: 0, drills: 0, late: 0, unseen: 0 };
  private readonly runs: readonly AlertRun[];
  private readonly logs = new Map<string, Log>();
  private readonly origins = new Map<string, number>();
  private readonly seen = new SeenEntries();
  /** Accesses by hour, in blocks of 1,024 hours. */
  private readonly hours = new Map<number, Uint32Array>();
  private readonly warnings = new Set<string>();
  private readonly reasons = new FieldTally(FIELDS.reason);
  private readonly countries = new FieldTally(FIELDS.country);
  private readonly products = new FieldTally(FIELDS.product);
  private from = Infinity;
  private to = -Infinity;

  constructor(private readonly monitoring: Monitoring) {
    const counting = new Map<Metric, AlertRun[]>();
    this.runs = monitoring.alerts.map((alert) => new AlertRun(alert, monitoring, counting));
  }

  get timeline(): Timeline {
    const hours = [...this.hours].flatMap(([block, counts]) =>
      Array.from(counts, (count, index) => [block * 1024 + index, count] as const),
    );
    return new Map(hours.filter(([, count]) => count > 0));
  }

  add(entry: LogEntry, time: number, received: number): void {
    const { counts } = this;
    counts.read++;
    const log = this.logs.get(entry.logName) ?? this.open(entry.logName);
    if (!log.isAccess && !log.isDrill && log.taps.length === 0) return;
    if (entry.insertId && !this.seen.add(log.origin, String(entry.insertId), time)) {
      counts.duplicates++;
      return;
    }
    let outcome = Outcome.Missed;
    for (const tap of log.taps) outcome = Math.max(outcome, tap(entry, time, received));
    if (outcome === Outcome.Late) counts.late++;
    if (log.isDrill) counts.drills++;
    if (!log.isAccess) return;

    counts.accessTransparency++;
    log.accesses++;
    if (outcome === Outcome.Missed) {
      counts.unseen++;
      log.unseen++;
    }
    this.reasons.add(entry);
    this.countries.add(entry);
    this.products.add(entry);
    const hour = Math.floor(time / (HOUR * 1000));
    const block = cached(this.hours, hour >> 10, newBlock);
    block[hour & 1023] = (block[hour & 1023] ?? 0) + 1;
    if (time < this.from) this.from = time;
    if (time > this.to) this.to = time;
  }

  warn(message: string): void {
    this.warnings.add(message);
  }

  report(): ReplayReport {
    const { read, accessTransparency, drills } = this.counts;
    if (accessTransparency + drills === 0) {
      const found = read === 0 ? "The export is empty" : "The export holds no Access Transparency entries";
      this.warn(`${found}. gcloud reads only the last day unless it is given --freshness: ${EXPORT_COMMAND}`);
    }
    if (this.runs.length === 0) this.warn("The deployment has no alert on Access Transparency logs.");
    const byOrigin = (count: (log: Log) => number): Tally[] =>
      tallies(
        [...this.logs].map(([logName, log]) => [projectOf({ logName }) ?? parentOf(logName), count(log)]),
      );
    const writers = this.monitoring.alerts.some(
      (alert) => this.monitoring.routing.alert(alert).sinks.length > 0,
    );
    return {
      entries: { ...this.counts },
      period: accessTransparency > 0 ? { from: formatTime(this.from), to: formatTime(this.to) } : undefined,
      alerts: this.runs.map((run) => run.result()),
      accesses: {
        reason: this.reasons.tallies(),
        country: this.countries.tallies(),
        product: this.products.tallies(),
        project: byOrigin((log) => log.accesses),
      },
      unseen: byOrigin((log) => log.unseen),
      assumptions: [
        ...this.monitoring.assumptions(),
        ...(writers ? ["Every sink's writer has its grant, which review checks."] : []),
      ],
      warnings: [...this.warnings],
    };
  }

  private open(logName: string): Log {
    const isDrill = logIdOf(logName) === DRILL_LOG_ID;
    const taps = this.runs.flatMap((run) => run.tap(logName, isDrill) ?? []);
    return cached(this.logs, logName, () => ({
      origin: cached(this.origins, parentOf(logName), () => this.origins.size),
      isAccess: isAccessLog(logName),
      isDrill,
      taps,
      accesses: 0,
      unseen: 0,
    }));
  }
}
