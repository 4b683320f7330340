import { cached, unique } from "../util/collections";
import type { Assumption } from "./doubt";
import type { EntryFlow, Origin } from "./entry-flow";
import { carriesAccesses } from "./general-sinks";
import { UNKNOWN_HIERARCHY, type Hierarchy } from "./hierarchy";
import { LogRouter } from "./log-router";
import { logStorageOf, type LogStorage } from "./log-storage";
import type { Alert, Deployment, Metric, Sink } from "./model";
import { subjectsIn, type Subject, type Subjects } from "./subjects";
import { teamsOf, type Team } from "./teams";
import type { Stack } from "./terraform/resource";
import { triggerOf, type Trigger } from "./trigger";
import { Writers } from "./writers";

/** The part of a deployment that concerns Access Transparency, with the routes through it. Every command starts here. */
export class MonitoringSetup {
  readonly router: LogRouter;
  readonly alerts: readonly Alert[];
  readonly metrics: readonly Metric[];
  readonly sinks: readonly Sink[];
  /** Where the entries are held, and who can get at them. */
  readonly storage: LogStorage;
  readonly stacksByName: ReadonlyMap<string, Stack>;
  private readonly subjects: Subjects;
  private readonly generalSinks: ReadonlySet<Sink>;
  private readonly accessOrigins = new Map<readonly Origin[], readonly Origin[]>();
  private knownWriters?: Writers;
  private knownTeams?: readonly Team[];

  constructor(
    readonly deployment: Deployment,
    readonly hierarchy: Hierarchy = UNKNOWN_HIERARCHY,
  ) {
    this.router = new LogRouter(deployment.sinks, hierarchy);
    this.subjects = subjectsIn(deployment, this.router);
    this.generalSinks = new Set(
      deployment.sinks.filter((sink) => !this.subjects.has(sink) && carriesAccesses(sink)),
    );
    for (const sink of this.generalSinks) this.subjects.set(sink, "access");
    this.stacksByName = new Map(deployment.stacks.map((stack) => [stack.name, stack]));
    this.alerts = deployment.alerts.filter((alert) => this.subjects.has(alert));
    this.metrics = deployment.metrics.filter((metric) => this.subjects.has(metric));
    this.sinks = deployment.sinks.filter((sink) => this.subjects.has(sink));
    this.storage = logStorageOf(deployment, this.sinks, [...this.alerts, ...this.metrics]);
  }

  /** What a sink, metric or alert is about; `undefined` if it is no part of the monitoring. */
  subjectOf(part: Alert | Metric | Sink): Subject | undefined {
    return this.subjects.get(part);
  }

  /** Whether a sink carries these entries only among others, as one of all logs does, and feeds no alert. */
  isGeneral(sink: Sink): boolean {
    return this.generalSinks.has(sink);
  }

  /** Where a flow's accesses come from. The watchdog at a team's folder writes to the central bucket too, but brings none. */
  accessOriginsOf({ origins, sinks }: EntryFlow): readonly Origin[] {
    return cached(this.accessOrigins, origins, () => {
      const carrying = new Set(
        sinks.filter((sink) => this.subjectOf(sink) !== "tamper").map(({ source }) => source),
      );
      return origins.filter(({ source }) => source.kind !== "folder" || carrying.has(source));
    });
  }

  get writers(): Writers {
    return (this.knownWriters ??= new Writers(this.deployment));
  }

  get teams(): readonly Team[] {
    return (this.knownTeams ??= teamsOf(this.alerts, this.router));
  }

  triggerOf(alert: Alert): Trigger {
    return triggerOf(alert, this.subjectOf(alert));
  }

  /** What Terraform cannot tell, and is taken for granted. */
  assumptions(): Assumption[] {
    const assumptions = [...this.deployment.assumptions];
    // A team's folder holds only some of the projects, so nothing is assumed of it.
    const aggregating = this.sinks.filter(
      ({ disabled, includeChildren, team }) => !disabled && includeChildren && team === undefined,
    );
    const containers = unique(aggregating.map(({ source }) => source)).filter(
      (container) => !this.hierarchy.below(container),
    );
    if (containers.length > 0) assumptions.push({ kind: "hierarchy", containers });
    if (this.deployment.sinks.some(({ intercepts }) => intercepts))
      assumptions.push({ kind: "no-interception" });
    return assumptions;
  }
}
