import type { MonitoringAlertPolicy } from "@cdktf/provider-google/lib/monitoring-alert-policy";
import { Construct } from "constructs";
import { checkMatch } from "../policy/check-match";
import { isForeign } from "../policy/identifiers";
import { accessNotification, type Notification } from "../policy/notification";
import { resolveRule, thresholdRuleShape, type ThresholdRule } from "../policy/rule";
import {
  AccessMetric,
  checkCounting,
  countingShape,
  metricProp,
  type CountingOptions,
} from "./access-metric";
import { addThresholdPolicy } from "./alert-policy";
import { alertShape, routingContext, type AlertProps } from "./alert-props";
import { defaultName } from "./names";
import { Resources } from "./resources";
import { validate } from "./validate";

/** The props of a `ThresholdAlert`. */
export interface ThresholdAlertProps extends AlertProps, ThresholdRule, CountingOptions {
  /**
   * A metric to share. It decides which entries count, so `when`, `bucket`, `drills` and `metricWait` go there.
   *
   * @default a metric of the alert's own
   */
  readonly metric?: AccessMetric;
}

const shape = { ...alertShape, ...thresholdRuleShape, ...countingShape, metric: metricProp.optional() };

/** An alert that fires when more than a number of accesses fall in a sliding window. */
export class ThresholdAlert extends Construct {
  readonly metric: AccessMetric;
  readonly policy: MonitoringAlertPolicy;

  constructor(scope: Construct, id: string, props: ThresholdAlertProps) {
    super(scope, id);
    const options = validate(this, shape, props, (check, fields) => {
      for (const key of (["when", "bucket", "drills", "metricWait"] as const).filter(
        (key) => fields.metric && props[key] !== undefined,
      )) {
        check.at(key).fault("has no effect beside metric. Set it on the metric, or remove metric.");
      }
      if (fields.metric && isForeign(`projects/${fields.metric.project}`, fields.project)) {
        check
          .at("metric")
          .fault(
            `is in ${fields.metric.project}, where the policy would not see it. Use the same project for both.`,
          );
      }
      checkMatch(check.part("when"), fields.when, checkCounting(check, fields));
      return resolveRule(check, fields, { ...routingContext(check, fields), enrolled: fields.enrolled });
    });
    const {
      project,
      channels,
      provider,
      dependsOn,
      bucket,
      drills,
      key = id,
      name = defaultName(this, project),
      derived: rule,
    } = options;

    // A label holds only the first element of a list, so `when` has to be the filter of a metric.
    this.metric =
      options.metric ??
      new AccessMetric(this, "metric", {
        project,
        name,
        provider,
        dependsOn,
        bucket,
        drills,
        when: props.when,
        metricWait: props.metricWait,
      });
    const notification = (): Notification =>
      accessNotification(key, { ...rule, when: this.metric.when }, this.metric.logsExplorerUrl);
    this.policy = addThresholdPolicy(
      new Resources(this, options),
      { ...rule, project, name, key, channels, notification, bucket: this.metric.bucket },
      this.metric,
      rule,
    );
  }
}
