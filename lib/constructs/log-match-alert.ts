import type { MonitoringAlertPolicy } from "@cdktf/provider-google/lib/monitoring-alert-policy";
import { Construct } from "constructs";
import { FIELDS } from "../log/fields";
import { checkMatch } from "../policy/check-match";
import { LABEL_EXTRACTORS } from "../policy/labels";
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

// Each combination of values is an incident of its own and a policy has 20 a day, so the resource's name is left out.
const EXTRACTORS = { ...LABEL_EXTRACTORS, detail: `EXTRACT(${FIELDS.reasonDetail})` };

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
    const details = Object.keys(EXTRACTORS).map((label) => `${label}: \${log.extracted_label.${label}}`);
    const notification = accessNotification(key, rule, explorerUrl(query, project), details);
    const policy = { ...rule, project, name, key, channels, notification };
    this.policy = addLogMatchPolicy(new Resources(this, options), policy, filterText(query), EXTRACTORS);
  }
}
