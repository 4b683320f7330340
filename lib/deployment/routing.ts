import { metricResourceType, USER_METRIC_PREFIX } from "../google/monitoring";
import { originatesIn } from "../query/access-queries";
import { and, keyOf, NEVER, not, or, source, type Query } from "../query/tree";
import { cached, groupBy } from "../util/collections";
import { DAY, HOUR } from "../util/time";
import type { Alert, Deployment, Filter, Metric, Sink } from "./model";
import { isUnknown, shown } from "./unknown";

/** A resource whose entries flow somewhere. */
export interface Origin {
  readonly parent: string;
  readonly includeChildren: boolean;
}

/** The entries that arrive somewhere, as one query. */
export interface Reach {
  readonly query: Query;
  readonly origins: readonly Origin[];
  /** The sinks on the way. */
  readonly sinks: readonly Sink[];
  /** Why `query` holds stand-ins for filters or settings, and can only be compared with another. */
  readonly opaque?: string;
  /** Why no real entry can be tried on `query`. It is set wherever `opaque` is. */
  readonly unknown?: string;
  /** Why nothing arrives, whatever the filters say. */
  readonly blocked?: { readonly cause: "resource-type" | "other"; readonly message: string };
}

const NOWHERE = { query: NEVER, origins: [], sinks: [] };
const LONGEST_WINDOW = DAY + HOUR;

/** The route that an entry takes in Google Cloud. */
export class Routing {
  private readonly byDestination: Map<string, Sink[]>;
  private readonly uncertain: Map<string, Sink[]>;
  private readonly byParent: Map<string, Sink[]>;
  private readonly reaches = new Map<unknown, Reach>();

  constructor({ sinks }: Deployment) {
    const enabled = sinks.filter(({ disabled }) => !disabled);
    this.byDestination = groupBy(enabled, ({ destination }) => destination);
    this.byParent = groupBy(enabled, ({ parent }) => parent);
    const mayBeBucket = ({ destination, kind = "logBucket" }: Sink): boolean =>
      kind === "logBucket" && isVague(destination);
    this.uncertain = groupBy(enabled.filter(mayBeBucket), ({ stack }) => stack);
  }

  /** What the sinks deliver to a destination. */
  destination(uri: string): Reach {
    return cached(this.reaches, uri, () => deliveredBy(this.byDestination.get(uri) ?? []));
  }

  metric(metric: Metric): Reach {
    return cached(this.reaches, metric, () => {
      if (metric.disabled)
        return { ...NOWHERE, blocked: { cause: "other", message: `its metric ${metric.name} is disabled` } };
      return narrow(
        metric.bucket ? this.bucket(metric.bucket, metric.stack) : this.project(metric.project),
        metric.filter,
        metric.unknown,
      );
    });
  }

  /** What an alert would count if it were enabled. */
  alert(alert: Alert): Reach {
    return cached(this.reaches, alert, () => {
      const { condition } = alert;
      if (condition.kind === "logMatch")
        return narrow(this.logMatch(alert.project), condition.filter, alert.unknown);
      if (condition.kind === "other" || !condition.metric) {
        const why =
          alert.unknown ??
          (condition.kind === "other"
            ? `${condition.unmodelled} is not modelled`
            : `its metric${condition.metricName && ` ${condition.metricName}`} is not declared here`);
        return { ...NOWHERE, opaque: why, unknown: why };
      }
      if (condition.misnamesMetric) {
        return {
          ...NOWHERE,
          blocked: {
            cause: "other",
            message: `its metric's type must be ${USER_METRIC_PREFIX}${condition.metric.name}`,
          },
        };
      }
      const reach = this.metric(condition.metric);
      const type = metricResourceType(condition.metric.bucket ? "bucket" : "project");
      if (!alert.unknown && !condition.acceptsResourceType(type)) {
        return {
          ...NOWHERE,
          blocked: {
            cause: "resource-type",
            message: `its metric's series have the resource type "${type}", which its filter does not ask for`,
          },
        };
      }
      if (condition.windowSeconds + condition.holdSeconds > LONGEST_WINDOW) {
        return {
          ...NOWHERE,
          blocked: {
            cause: "other",
            message: "Cloud Monitoring refuses a window and duration of more than 25 hours",
          },
        };
      }
      const opaque =
        alert.unknown ?? (condition.unmodelled && `${condition.unmodelled} is not modelled`) ?? reach.opaque;
      return { ...reach, opaque, unknown: opaque ?? reach.unknown };
    });
  }

  private bucket(uri: string, stack: string): Reach {
    const reach = this.destination(uri);
    const rival = this.uncertain
      .get(stack)
      ?.find(({ destination }) => destination !== uri && couldBeEqual(destination, uri));
    const doubt =
      (rival &&
        `whether ${rival.address} writes to its bucket cannot be told from ${shown(rival.destination)}`) ??
      (uri.endsWith("/_Required") ? "what a metric on _Required counts is not documented" : undefined) ??
      (reach.sinks.length === 0 && isVague(uri)
        ? `which bucket ${shown(uri)} is cannot be told before apply`
        : undefined);
    if (doubt) return { ...reach, opaque: doubt, unknown: doubt };
    return reach.sinks.length > 0
      ? reach
      : {
          ...reach,
          blocked: { cause: "other", message: "no enabled sink writes to the bucket that its metric counts" },
        };
  }

  /** A project's own entries, and those routed to the project itself. Entries routed straight to a bucket pass it by. */
  private project(project: string, accepted?: Query): Reach {
    const parent = `projects/${project}`;
    const routed = this.destination(`logging.googleapis.com/${parent}`);
    return {
      ...routed,
      query: or(source(parent), accepted ? and(routed.query, accepted) : routed.query),
      origins: [{ parent, includeChildren: false }, ...routed.origins],
      unknown: routed.unknown ?? doubtAbout(parent),
    };
  }

  /** A log-match alert sees a routed entry only if it comes from a project and a sink here stores it. */
  private logMatch(project: string): Reach {
    if (!this.byDestination.has(`logging.googleapis.com/projects/${project}`)) return this.project(project);
    const storing = (this.byParent.get(`projects/${project}`) ?? []).filter(
      ({ kind }) => kind === "logBucket",
    );
    const reach = this.project(project, and(originatesIn("projects"), or(...storing.map(passes))));
    const opaque = reach.opaque ?? deliveredBy(storing).opaque;
    return { ...reach, opaque, unknown: opaque ?? reach.unknown };
  }
}

/** Whether a name could be another's too: it is unknown in part, or has a project's number for its id. */
function isVague(name: string): boolean {
  return isUnknown(name) || /(^|\/)projects\/\d+(\/|$)/.test(name);
}

function couldBeEqual(one: string, other: string): boolean {
  const [oneId, otherId] = [one, other].map((uri) => uri.split("/").at(-1));
  return oneId === otherId || isUnknown(oneId) || isUnknown(otherId);
}

function doubtAbout(parent: string): string | undefined {
  if (!isVague(parent)) return undefined;
  return `it watches ${shown(parent)}, ${isUnknown(parent) ? "which is not known before apply" : "a number, while log names hold the project's id"}`;
}

function narrow(reach: Reach, filter: Filter, unknown: string | undefined): Reach {
  const opaque = unknown ?? filter.problem?.message ?? reach.opaque;
  return { ...reach, query: and(reach.query, filter.query), opaque, unknown: opaque ?? reach.unknown };
}

/** What passes a sink's filter and exclusions. */
export function passes({ filter, exclusions }: Sink): Query {
  return and(filter.query, ...exclusions.map((exclusion) => not(exclusion.query)));
}

function deliveredBy(sinks: readonly Sink[]): Reach {
  // Sinks with the same filter share one term, so hundreds of projects cost no more than one.
  const terms = [...groupBy(sinks, (sink) => keyOf(passes(sink))).values()].map((alike) => {
    // Terraform does not say what lies below a folder or organization, so every project and folder is taken to.
    const below = alike.some(({ includeChildren }) => includeChildren)
      ? not(originatesIn("organizations"))
      : NEVER;
    return and(or(source(...alike.map(({ parent }) => parent)), below), passes(alike[0]));
  });
  const [opaque] = sinks.flatMap((sink) => {
    const problem =
      sink.unknown ?? [sink.filter, ...sink.exclusions].find((filter) => filter.problem)?.problem?.message;
    return problem ? [`it depends on ${sink.address}, where ${problem}`] : [];
  });
  const origins = sinks.map(({ parent, includeChildren }) => ({ parent, includeChildren }));
  return {
    query: or(...terms),
    origins,
    sinks,
    opaque,
    unknown: opaque ?? sinks.map(({ parent }) => doubtAbout(parent)).find(Boolean),
  };
}
