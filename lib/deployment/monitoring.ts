import { ACTIVITY_LOG_ID, DRILL_LOG_ID, SINK_ERROR_LOG_ID } from "../log/log-names";
import { realAccess } from "../query/access-queries";
import { solve } from "../query/solve";
import { atomsOf, keyOf, type Atom, type Query } from "../query/tree";
import { cached, unique } from "../util/collections";
import { shortListOf } from "../util/words";
import type { Alert, Deployment, Filter, Metric, Sink } from "./model";
import { Routing } from "./routing";
import { shown } from "./unknown";

/** `access` is the Access Transparency logs; `tamper` is this library's watch over the monitoring itself. */
export type Subject = "access" | "tamper";

const HINT =
  /access.?transpar|TransparencyLog|principal(Office|PhysicalLocation)Country|THIRD_PARTY_DATA_REQUEST|GOOGLE_INITIATED_|CUSTOMER_INITIATED_SUPPORT/i;

/** The part of a deployment that concerns Access Transparency, with the routes through it. */
export class Monitoring {
  readonly routing: Routing;
  readonly alerts: readonly Alert[];
  readonly metrics: readonly Metric[];
  readonly sinks: readonly Sink[];
  private readonly subjects = new Map<Alert | Metric | Sink, Subject>();

  constructor(readonly deployment: Deployment) {
    this.routing = new Routing(deployment);
    const note = (resource: Alert | Metric | Sink, subject: Subject | undefined): void => {
      if (subject && !this.subjects.has(resource)) this.subjects.set(resource, subject);
    };
    for (const sink of deployment.sinks)
      note(
        sink,
        sink.name.endsWith("-watchdog") && isTamper(sink.filter)
          ? "tamper"
          : meantFor(sink.filter, sink.name, sink.address),
      );
    for (const alert of deployment.alerts.filter(({ managed }) => managed)) {
      const subject = isTamper(filterOf(alert)) ? "tamper" : "access";
      note(alert, subject);
      if (alert.condition.kind === "threshold" && alert.condition.metric)
        note(alert.condition.metric, subject);
    }
    for (const metric of deployment.metrics) {
      const isFed =
        metric.bucket !== undefined &&
        this.routing.destination(metric.bucket).sinks.some((sink) => this.subjects.get(sink) === "access");
      note(
        metric,
        meantFor(metric.filter, metric.name, metric.address) ??
          (isFed && canMatchAccess(metric.filter.query) !== false ? "access" : undefined),
      );
    }
    for (const alert of deployment.alerts) note(alert, this.subjectOfForeign(alert));
    // A catch-all sink belongs here once an alert depends on it.
    for (const alert of deployment.alerts)
      for (const sink of this.subjects.has(alert) ? this.routing.alert(alert).sinks : [])
        note(sink, this.subjects.get(alert));

    this.alerts = deployment.alerts.filter((alert) => this.subjects.has(alert));
    this.metrics = deployment.metrics.filter((metric) => this.subjects.has(metric));
    this.sinks = deployment.sinks.filter((sink) => this.subjects.has(sink));
  }

  subjectOf(resource: Alert | Metric | Sink): Subject | undefined {
    return this.subjects.get(resource);
  }

  /** What Terraform cannot tell, and was taken for granted. */
  assumptions(): string[] {
    const active = this.sinks.filter(({ disabled }) => !disabled);
    const above = unique(
      active.filter(({ includeChildren }) => includeChildren).map(({ parent }) => shown(parent)),
    );
    return [
      ...this.deployment.assumptions,
      ...(above.length > 0
        ? [
            `Every project and folder lies under ${shortListOf(above)}${above.length > 1 ? ", and each entry arrives once" : ""}.`,
          ]
        : []),
      ...(this.deployment.sinks.some(({ intercepts }) => intercepts)
        ? ["An intercepting sink takes nothing away from the sinks and metrics below it."]
        : []),
    ];
  }

  private subjectOfForeign(alert: Alert): Subject | undefined {
    const { condition, name, address } = alert;
    if (condition.kind === "logMatch") return meantFor(condition.filter, name, address);
    if (condition.kind === "threshold" && condition.metric) return this.subjects.get(condition.metric);
    const usesOurs = [...this.subjects.keys()].some(
      (ours) =>
        "extractors" in ours &&
        condition.fingerprint.replace(/\W/g, "_").includes(`user_${ours.name.replace(/\W/g, "_")}`),
    );
    return usesOurs || HINT.test(`${name} ${address} ${condition.fingerprint}`) ? "access" : undefined;
  }
}

/** The Logging filter that decides what an alert sees. */
export function filterOf({ condition }: Alert): Filter | undefined {
  return condition.kind === "logMatch"
    ? condition.filter
    : condition.kind === "threshold"
      ? condition.metric?.filter
      : undefined;
}

export function acceptsDrills(query: Query): boolean {
  return atomsOf(query, false).some((atom) => atom.kind === "logId" && atom.id === DRILL_LOG_ID);
}

const answers = new Map<string, boolean | "undecided">();

/** Whether some real Access Transparency entry matches; `undefined` if that cannot be settled. */
export function canMatchAccess(query: Query): boolean | undefined {
  const answer = cached(answers, keyOf(query), () => {
    const solution = solve(realAccess(query));
    return solution === "undecided" ? solution : solution !== "none";
  });
  return answer === "undecided" ? undefined : answer;
}

function isTamper(filter: Filter | undefined): boolean {
  const starts = [ACTIVITY_LOG_ID, SINK_ERROR_LOG_ID].map((id) => `log_id("${id}")`);
  return starts.some((start) => filter?.text.replace(/^\(+/, "").startsWith(start));
}

/** Whether a filter was written for these logs, going by what it asks for or, failing that, by its owner's names. */
function meantFor({ query, text, problem }: Filter, ...names: readonly string[]): Subject | undefined {
  const mentions = (atom: Atom): boolean =>
    !("path" in atom && /^(resource|protoPayload\.resourceName)/.test(atom.path.join("."))) &&
    HINT.test(JSON.stringify(atom));
  if (problem ? HINT.test(text) : atomsOf(query, false).some(mentions)) return "access";
  // An alert named for these logs can be about changes to their sink instead.
  return HINT.test(names.join(" ")) && !/protoPayload\.methodName|sink_error/.test(text)
    ? "access"
    : undefined;
}
