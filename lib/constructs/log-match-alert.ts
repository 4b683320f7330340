import type { MonitoringAlertPolicy } from "@cdktf/provider-google/lib/monitoring-alert-policy";
import { Construct } from "constructs";
import { checkMatch } from "../policy/check-match";
import { LOG_MATCH_EXTRACTORS } from "../policy/labels";
import { accessNotification } from "../policy/notification";
import { matchRuleShape, resolveRule, type MatchRule } from "../policy/rule";
import { flag } from "../policy/schemas";
import { localScope } from "../policy/watch";
import { accessLogs } from "../query/access-queries";
import { and } from "../query/tree";
import type { CountingOptions } from "./access-metric";
import { addLogMatchPolicy } from "./alert-policy";
import { alertShape, routingContext, type AlertProps } from "./alert-props";
import { explorerUrl, filterText } from "./filter-text";
import { defaultName } from "./names";
import { Resources } from "./resources";
import { validate } from "./validate";

/** The props of a `LogMatchAlert`. */
export interface LogMatchAlertProps extends AlertProps, MatchRule, Pick<CountingOptions, "drills"> {}

/** An alert that fires on a single access and carries its details. It sees only its own project's entries. */
export class LogMatchAlert extends Construct {
  readonly policy: MonitoringAlertPolicy;

  constructor(scope: Construct, id: string, props: LogMatchAlertProps) {
    super(scope, id);
    const options = validate(
      this,
      { ...alertShape, ...matchRuleShape, drills: flag },
      props,
      (check, fields) => {
        checkMatch(check.at("when"), fields.when, localScope(fields.project));
        return resolveRule(check, fields, { ...routingContext(check, fields), enrolled: fields.enrolled });
      },
    );
    const { project, channels, key = id, name = defaultName(this, project), derived: rule } = options;

    const query = and(accessLogs(options.drills), rule.when);
    const details = Object.keys(LOG_MATCH_EXTRACTORS).map(
      (label) => `${label}: \${log.extracted_label.${label}}`,
    );
    const notification = accessNotification(key, rule, explorerUrl(query, project), details);
    const policy = { ...rule, project, name, key, channels, notification: () => notification };
    this.policy = addLogMatchPolicy(
      new Resources(this, options),
      policy,
      filterText(query),
      LOG_MATCH_EXTRACTORS,
    );
  }
}
