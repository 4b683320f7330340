import type { MonitoringAlertPolicy } from "@cdktf/provider-google/lib/monitoring-alert-policy";
import { Construct } from "constructs";
import { ACTIVITY_LOG_ID } from "../log/log-names";
import { namePrefix } from "../policy/identifiers";
import { metricWait } from "../policy/monitor";
import type { Notification } from "../policy/notification";
import { tamperShape, type TamperOptions } from "../policy/operations";
import { resolveRouting } from "../policy/rule";
import { anything, literalText } from "../policy/schemas";
import { watchdogName } from "../google/generated-names";
import {
  changeNotification,
  changes,
  sinkErrorNotification,
  sinkErrors,
  TAMPER_SEVERITY,
} from "../policy/tamper";
import { checkWatch, type Watch } from "../policy/watch";
import { logId, or, type Query } from "../query/tree";
import { HOUR } from "../util/time";
import { bucketProp } from "./access-log-bucket";
import { checkCounting, type CountingOptions } from "./access-metric";
import { addLogMatchPolicy, addThresholdPolicy, type PolicyOptions } from "./alert-policy";
import { notifyingShape, routingContext, type NotifyingProps } from "./alert-props";
import { addCounter } from "./counter";
import { logBucketDestination } from "./destinations/log-bucket-destination";
import { explorerUrl, filterText } from "./filter-text";
import { addRoutes, type Route } from "./log-route";
import { defaultName } from "./names";
import { Resources } from "./resources";
import { validate } from "./validate";

/** The props of `TamperAlerts`. */
export interface TamperAlertsProps extends NotifyingProps, TamperOptions, Omit<CountingOptions, "drills"> {
  /**
   * Sources whose changes are routed to `bucket`.
   *
   * @default only the project is watched
   */
  readonly watch?: Watch;
  /**
   * Text in the names of the sinks whose failures count.
   *
   * @default "access-transparency"
   */
  readonly sinkNameContains?: string;
}

const shape = {
  ...notifyingShape,
  ...tamperShape,
  // The longest suffixes must still fit a metric's 100 characters.
  name: namePrefix(64),
  watch: anything,
  bucket: bucketProp,
  metricWait,
  sinkNameContains: literalText.optional(),
};

interface Subject {
  readonly key: string;
  readonly inProject: Query;
  readonly atSource: Query;
  readonly notify: (entriesUrl: string) => Notification;
  readonly labels: Readonly<Record<string, string>>;
}

/** Alerts on changes to the monitoring itself, and on sinks that fail to export. */
export class TamperAlerts extends Construct {
  /** By name: `tamper` and `sinkFailure`, and with `watch` also `tamperAtSource` and `sinkFailureAtSource`. */
  readonly policies: Readonly<Record<string, MonitoringAlertPolicy>>;
  /** A second sink at each source, which outlives the first. */
  readonly routes: readonly Route[] = [];

  constructor(scope: Construct, id: string, props: TamperAlertsProps) {
    super(scope, id);
    const options = validate(this, shape, props, (check, fields) => {
      if ((props.watch === undefined) !== (props.bucket === undefined))
        check.fault("has only one of watch and bucket. Give both or neither.");
      checkCounting(check, fields);
      const routing = resolveRouting(
        check,
        { ...fields, severity: fields.severity ?? TAMPER_SEVERITY },
        routingContext(check, fields),
      );
      return { routing, watched: checkWatch(check.at("watch"), fields.watch, fields.project) };
    });
    const {
      project,
      channels,
      bucket,
      deployers,
      name = defaultName(this, project),
      sinkNameContains = "access-transparency",
    } = options;
    const { routing, watched } = options.derived;
    const resources = new Resources(this, options);
    const failures = sinkErrors(sinkNameContains);
    const subjects: Subject[] = [
      {
        key: "tamper",
        inProject: changes("project", deployers),
        atSource: changes("source", deployers),
        notify: changeNotification,
        labels: {
          method: "EXTRACT(protoPayload.methodName)",
          principal: "EXTRACT(protoPayload.authenticationInfo.principalEmail)",
        },
      },
      {
        key: "sinkFailure",
        inProject: failures,
        atSource: failures,
        notify: sinkErrorNotification,
        labels: { sink: "EXTRACT(resource.labels.name)" },
      },
    ];
    const policies: Record<string, MonitoringAlertPolicy> = (this.policies = {});
    const part = (key: string, notification: () => Notification): [Resources, PolicyOptions] => [
      resources.within(new Construct(this, key)),
      { ...routing, project, channels, key, name: `${name}-${key}`, notification, bucket },
    ];

    for (const { key, inProject, atSource, notify, labels } of subjects) {
      // A log-match alert needs no metric, sink or bucket, so it survives their removal.
      const url = explorerUrl(inProject, project, undefined, logId(ACTIVITY_LOG_ID));
      policies[key] = addLogMatchPolicy(...part(key, () => notify(url)), filterText(inProject), labels);
      if (!bucket) continue;

      // It cannot see what is logged at another project, a folder or an organization, which a bucket's metric can.
      const [own, policy] = part(`${key}AtSource`, () =>
        notify(explorerUrl(atSource, project, `${bucket.bucketName}/views/_AllLogs`, logId(ACTIVITY_LOG_ID))),
      );
      const counter = addCounter(own, {
        ...options,
        name: policy.name,
        description: policy.notification().subject,
        logFilter: filterText(atSource),
      });
      policies[policy.key] = addThresholdPolicy(own, policy, counter, {
        moreThan: 0,
        windowSeconds: HOUR,
        per: [],
      });
    }
    if (bucket) {
      this.routes = addRoutes(resources, {
        name: watchdogName(name),
        description: "Routes changes to the monitoring, and sink errors",
        watched,
        destination: logBucketDestination(bucket),
        query: or(...subjects.map(({ atSource }) => atSource)),
        includeChildren: false,
      });
    }
  }
}
