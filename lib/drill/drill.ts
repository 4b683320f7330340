import type { Alert } from "../deployment/model";
import { acceptsDrills, type Monitoring } from "../deployment/monitoring-setup";
import type { LogEntry } from "../log/entry";
import { parentOf } from "../log/log-names";
import { INGESTION_DELAY_SECONDS } from "../google/monitoring";
import { CLOUD_PAYLOAD, DRILL_LOG } from "../query/access-queries";
import { completeEntry } from "../query/draft-entry";
import { compile } from "../query/evaluate";
import { solve } from "../query/solve";
import { and, compare, not, present, source, type Query } from "../query/tree";
import { unique } from "../util/collections";
import { InputError } from "../util/input-error";
import { formatTime, MINUTE } from "../util/time";
import { formatNumber, shortListOf, suggest } from "../util/words";
import { commandFor } from "../replay/drill-script";
import { Replay } from "../replay/replay";

/** How to make one alert fire for real. */
export interface Drill {
  readonly alert: string;
  readonly stack: string;
  /** The channels that will be told by it. */
  readonly notifies: readonly string[];
  /** One for each entry. */
  readonly commands: readonly string[];
  /** What the commands will write, as `replay` reads it. */
  readonly entries: readonly LogEntry[];
  /** The other alerts that these entries open. */
  readonly alsoFires: readonly string[];
  /** The time in which all commands must run; absent if there is only one. */
  readonly withinMinutes?: number;
  /** How long the notification can take. */
  readonly waitMinutes: number;
}

export interface DrillChoice {
  readonly alert: string;
  readonly stack?: string;
  /** The project to write in, instead of the watched resource itself. */
  readonly project?: string;
}

const EVALUATION_MINUTES = 6;
const MOST_ENTRIES = 10_000;

/** All that `gcloud logging write` decides by itself, and that a filter therefore cannot be helped to. */
const WRITABLE = and(
  DRILL_LOG,
  compare("resource.type", "=", "global"),
  ...[
    "protoPayload",
    "textPayload",
    "httpRequest",
    "labels",
    "operation",
    "insertId",
    "trace",
    "spanId",
    "sourceLocation",
  ].map((field) => not(present(field))),
);

export function planDrill(monitoring: Monitoring, choice: DrillChoice, now: number): Drill {
  const alert = chooseAlert(monitoring, choice);
  const { condition } = alert;
  const count = condition.kind === "threshold" ? condition.moreThan + 1 : 1;
  if (count > MOST_ENTRIES)
    throw new InputError(
      `${alert.name} needs ${formatNumber(count)} entries, more than commands can write in its window. Drill an alert with a lower threshold.`,
    );

  const template = findEntry(monitoring, alert, count, choice.project);
  const entries = Array.from({ length: count }, (_, index): LogEntry => ({
    ...template,
    insertId: `drill-${index + 1}`,
    timestamp: formatTime(now + index),
    jsonPayload: {
      ...template.jsonPayload,
      drill: `A drill of ${alert.name}, entry ${index + 1} of ${count}. No access took place.`,
    },
  }));
  const replay = new Replay(monitoring);
  entries.forEach((entry, index) => replay.add(entry, now + index, now + index));
  const results = replay.report().alerts;
  const own = results[monitoring.alerts.indexOf(alert)];
  if (!own?.incidents.length) throw cannotDrill(alert, "no entry that gcloud can write makes it fire");

  return {
    alert: alert.name,
    stack: alert.stack,
    notifies: own.notifies,
    commands: entries.map(commandFor),
    entries,
    alsoFires: results
      .filter((result) => result !== own && result.incidents.length > 0)
      .map(({ name, stack }) => (stack === alert.stack ? name : `${stack}/${name}`)),
    withinMinutes: count > 1 && condition.kind === "threshold" ? condition.windowSeconds / MINUTE : undefined,
    waitMinutes:
      EVALUATION_MINUTES +
      (condition.kind === "threshold" ? (INGESTION_DELAY_SECONDS + condition.holdSeconds) / MINUTE : 0),
  };
}

function cannotDrill({ name }: Alert, why: string): InputError {
  return new InputError(`${name} cannot be drilled: ${why}.`);
}

function chooseAlert({ alerts }: Monitoring, choice: DrillChoice): Alert {
  const stacks = unique(alerts.map(({ stack }) => stack));
  if (choice.stack !== undefined && !stacks.includes(choice.stack))
    throw new InputError(
      `No stack named "${choice.stack}" has alerts. ${suggest(choice.stack, stacks.slice(0, 2000))}`,
    );
  const inStack = alerts.filter(({ stack }) => stack === (choice.stack ?? stack));
  const named = inStack.filter(({ name }) => name === choice.alert);
  const inProject = named.filter(({ project }) => project === choice.project);
  const [alert, ...others] = inProject.length > 0 ? inProject : named;
  if (!alert)
    throw new InputError(
      `There is no alert named "${choice.alert}". ${suggest(choice.alert, unique(inStack.map(({ name }) => name)))}`,
    );
  if (others.some(({ stack }) => stack !== alert.stack)) {
    throw new InputError(
      `Several stacks have an alert named "${choice.alert}". Choose one with --stack: ${shortListOf(unique(named.map(({ stack }) => stack)))}.`,
    );
  }
  return alert;
}

/** An entry that reaches the alert, and as few others as it can. */
function findEntry(
  monitoring: Monitoring,
  alert: Alert,
  count: number,
  project: string | undefined,
): LogEntry {
  const reach = monitoring.routing.alert(alert);
  if (monitoring.subjectOf(alert) === "tamper")
    throw cannotDrill(
      alert,
      "only Google writes the logs that it watches. Edit a sink's description by hand instead",
    );
  const obstacle = (alert.enabled ? undefined : "it is disabled") ?? reach.blocked?.message ?? reach.unknown;
  if (obstacle) throw cannotDrill(alert, obstacle);
  if (!acceptsDrills(reach.query))
    throw cannotDrill(alert, "its filter does not accept drill entries. Set drills: true and deploy");

  let goal = and(reach.query, WRITABLE, ...(project ? [source(`projects/${project}`)] : []));
  let found = solve(goal);
  if (typeof found === "string")
    throw cannotDrill(
      alert,
      project ? `no entry written in ${project} reaches it` : "no entry that gcloud can write reaches it",
    );
  const prefer = (wish: Query): void => {
    const better = typeof found !== "string" && compile(wish)(found.entry) ? found : solve(and(goal, wish));
    if (typeof better !== "string") [goal, found] = [and(goal, wish), better];
  };
  // Only the sources themselves are certain to exist and to be watched.
  prefer(source(...reach.origins.map(({ parent }) => parent)));
  prefer(CLOUD_PAYLOAD);
  for (const other of monitoring.alerts) {
    const couldFire = other.condition.kind !== "threshold" || other.condition.moreThan < count;
    if (other !== alert && other.stack === alert.stack && couldFire)
      prefer(not(monitoring.routing.alert(other).query));
  }
  const { logName, severity, jsonPayload, timestamp } = completeEntry(found.entry, goal, true);
  const parent = parentOf(logName);
  if (
    !project &&
    !reach.origins.some((origin) => origin.parent === parent) &&
    !JSON.stringify(reach.query).includes(`${parent}/logs/`)
  ) {
    throw cannotDrill(alert, "it needs an entry in a project. Name one that is watched with --project");
  }
  return { logName, timestamp, severity, resource: { type: "global" }, jsonPayload };
}
