import type { ProjectService } from "@cdktf/provider-google/lib/project-service";
import { Construct } from "constructs";
import { checkMonitor } from "../policy/check-monitor";
import { alertsOf, monitorShape, type MonitorOptions } from "../policy/monitor";
import type { AlertRule } from "../policy/rule";
import type { Sink } from "../policy/sink";
import { watchdogChanges } from "../policy/tamper";
import { accessLogs } from "../query/access-queries";
import { NEVER, or } from "../query/tree";
import { AccessApproval } from "./access-approval";
import { AccessDashboard } from "./access-dashboard";
import { AccessLogBucket } from "./access-log-bucket";
import { AccessMetric } from "./access-metric";
import { AccessSink } from "./access-sink";
import { following } from "./adoption";
import { logBucketDestination } from "./destinations/log-bucket-destination";
import { FireDrills } from "./fire-drills";
import { keepFormerPath, placementOf } from "./former-path";
import { LogMatchAlert } from "./log-match-alert";
import { addRoutes, type Route } from "./log-route";
import { LogViewers } from "./log-viewers";
import { claimName, defaultName, safeId } from "./names";
import { NotificationChannel } from "./notification-channel";
import { agentsOfSink, apisOfSink, ProjectApis } from "./project-apis";
import { Resources } from "./resources";
import { TamperAlerts } from "./tamper-alerts";
import { atSynth } from "./terraform-text";
import { ThresholdAlert } from "./threshold-alert";
import { terraformShape, validate, type ProjectProps, type TerraformOptions } from "./validate";
import { shareMetricWait } from "./wait";

/** The props of an `AccessMonitor`. */
export interface AccessMonitorProps extends MonitorOptions, TerraformOptions {}

/** The whole monitoring as a construct, for a stack that has its own Google provider. */
export class AccessMonitor extends Construct {
  /** The metric of all accesses. */
  readonly metric: AccessMetric;
  readonly channels: Readonly<Record<string, NotificationChannel>>;
  readonly alerts: Readonly<Record<string, ThresholdAlert | LogMatchAlert>>;
  readonly sinks: Readonly<Record<string, AccessSink>>;
  readonly viewers: LogViewers;
  /** The bucket of the central topology. */
  readonly bucket?: AccessLogBucket;
  /** The sinks into `bucket`. */
  readonly routes: readonly Route[] = [];
  readonly drills?: FireDrills;
  readonly tamperAlerts?: TamperAlerts;
  readonly dashboard?: AccessDashboard;
  readonly accessApproval?: AccessApproval;
  /** The id of the monitoring project. */
  readonly project: string;

  private readonly apis: ProjectApis;

  constructor(
    scope: Construct,
    id: string,
    private readonly props: AccessMonitorProps,
  ) {
    super(scope, id);
    const options = validate(this, { ...monitorShape, ...terraformShape }, props, checkMonitor);
    if (options.formerPath !== undefined) keepFormerPath(this, options.formerPath);
    claimName(
      this,
      `the address prefix "${placementOf(this).inStack.join("/")}"`,
      "Move one of them, or correct formerPath.",
    );
    shareMetricWait(this);
    const {
      project,
      name = defaultName(this, project),
      drills,
      tamperAlerts,
      accessApproval,
      derived: watched,
    } = options;
    const { watch, metricWait, viewers = [] } = props;
    this.project = project;
    this.apis = new ProjectApis(this, "apis", options);

    if (watch) {
      this.bucket = new AccessLogBucket(this, "bucket", {
        ...props.bucket,
        ...this.using(...apisOfSink({ logBucket: props.bucket })),
        name,
        drills: !!drills,
      });
      this.routes = addRoutes(new Resources(new Construct(this, "routes"), this.using("logging")), {
        name,
        description: "Routes Access Transparency entries to the central bucket",
        watched,
        destination: logBucketDestination(this.bucket),
        query: or(accessLogs(!!drills), tamperAlerts ? watchdogChanges(name) : NEVER),
      });
    }
    const { bucket } = this;
    this.metric = new AccessMetric(this, "metric", {
      ...this.using("logging", "monitoring"),
      name,
      bucket,
      drills: !!drills,
      metricWait,
    });
    this.viewers = new LogViewers(this, "viewers", { ...this.using(), viewers, bucket, watch });
    this.channels = this.each(
      "channel",
      name,
      props.channels,
      (parent, key, name, channel) =>
        new NotificationChannel(parent, safeId(this, key), {
          ...channel,
          ...this.using("monitoring"),
          key,
          name,
        }),
    );
    this.alerts = this.each("alert", name, alertsOf(props), (parent, key, name, rule) =>
      this.addAlert(parent, key, name, rule),
    );
    this.sinks = this.each(
      "sink",
      name,
      props.sinks,
      (parent, key, name, sink) =>
        new AccessSink(parent, safeId(this, key), {
          ...sink,
          ...this.forSink(sink, options.metricWait !== 0),
          name,
          watch,
        }),
    );

    if (drills) this.drills = new FireDrills(this, "drills", { ...drills, ...this.using(), watch });
    if (tamperAlerts) {
      const shared = { name, sinkNameContains: name, channels: this.channels, watch, bucket, metricWait };
      this.tamperAlerts = new TamperAlerts(this, "tamper-alerts", {
        ...tamperAlerts,
        ...this.using("logging", "monitoring"),
        ...shared,
      });
    }
    if (typeof accessApproval === "object") {
      this.accessApproval = new AccessApproval(this, "access-approval", {
        ...accessApproval,
        ...this.using("accessapproval"),
        watch,
      });
    }
    if (props.dashboard) {
      const policies = [
        ...Object.values(this.alerts).map(({ policy }) => policy),
        ...Object.values(this.tamperAlerts?.policies ?? {}),
      ];
      this.dashboard = new AccessDashboard(this, "dashboard", {
        ...this.using("monitoring"),
        name,
        metric: this.metric,
        policies,
      });
    }
    this.addOutputs();
  }

  /** The APIs that the monitor enables. */
  get services(): ProjectService[] {
    return [...this.apis.services.values()];
  }

  /** The props that every part gets, for a part that needs these APIs. */
  private using(...apis: string[]): ProjectProps {
    const { provider, dependsOn = [], enableApis = true } = this.props;
    return {
      project: this.project,
      provider,
      dependsOn: [...dependsOn, ...(enableApis ? this.apis.enable(apis) : [])],
    };
  }

  private forSink(sink: Sink, mayWait: boolean): ProjectProps {
    const props = this.using(...apisOfSink(sink));
    if (!mayWait || this.props.enableApis === false) return props;
    return {
      ...props,
      dependsOn: [...(props.dependsOn ?? []), ...this.apis.awaitAgents(agentsOfSink(sink))],
    };
  }

  /** One part for each key, with a cloud name that depends on the key alone. */
  private each<Input, Part>(
    kind: string,
    prefix: string,
    inputs: Readonly<Record<string, Input>> | undefined,
    build: (parent: Construct, key: string, name: string, input: Input) => Part,
  ): Record<string, Part> {
    const parent = new Construct(this, `${kind}s`);
    return Object.fromEntries(
      Object.entries(inputs ?? {}).map(([key, input]) => [
        key,
        build(parent, key, `${prefix}-${kind}-${safeId(this, key)}`, input),
      ]),
    );
  }

  private addAlert(
    parent: Construct,
    key: string,
    name: string,
    { immediate, ...rule }: AlertRule,
  ): ThresholdAlert | LogMatchAlert {
    const { metricWait, accessApproval } = this.props;
    const drills = !!this.props.drills;
    const shared = {
      ...this.using("logging", "monitoring"),
      key,
      name,
      channels: this.channels,
      enrolled: !!accessApproval,
    };
    if (immediate) {
      const { moreThan, within, per, ...matchRule } = rule;
      return new LogMatchAlert(parent, safeId(this, key), { ...matchRule, ...shared, drills });
    }
    const counting =
      rule.when === undefined ? { metric: this.metric } : { bucket: this.bucket, drills, metricWait };
    return new ThresholdAlert(parent, safeId(this, key), { ...rule, ...shared, ...counting });
  }

  private addOutputs(): void {
    const { bucket } = this;
    const resources = new Resources(this, {});
    resources.output("log_filter", this.metric.logFilter, "The Logging filter for all accesses");
    resources.output(
      "logs_explorer_url",
      following(bucket?.bucket, () => this.metric.logsExplorerUrl),
      "The last week's accesses in Logs Explorer",
    );
    if (bucket)
      resources.output(
        "log_view",
        atSynth(() => bucket.viewName),
        "The log view that holds the accesses",
      );
    for (const [key, sink] of Object.entries(this.sinks)) {
      for (const what of Object.keys(sink.names)) {
        resources.output(
          `sink_${safeId(this, key)}_${what}`,
          atSynth(() => sink.names[what] ?? ""),
          `The ${what.replace("_", " ")} of the sink ${safeId(this, key)}`,
        );
      }
    }
  }
}
