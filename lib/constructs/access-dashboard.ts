import type { MonitoringAlertPolicy } from "@cdktf/provider-google/lib/monitoring-alert-policy";
import { MonitoringDashboard } from "@cdktf/provider-google/lib/monitoring-dashboard";
import { Construct } from "constructs";
import { z } from "zod/v3";
import { dashboardLayout } from "../policy/dashboard-layout";
import { isForeign } from "../policy/identifiers";
import { LIMITS } from "../google/limits";
import { mapText } from "../policy/tokens";
import { formatNumber } from "../util/words";
import { metricProp, type AccessMetric } from "./access-metric";
import { following } from "./adoption";
import { displayName } from "../google/generated-names";
import { defaultName } from "./names";
import { Resources } from "./resources";
import { expressionOver } from "./terraform-text";
import { constructWith, partShape, validate, type PartProps } from "./validate";

/** The props of an `AccessDashboard`. */
export interface AccessDashboardProps extends PartProps {
  /** The metric to chart. Its entries are listed too. */
  readonly metric: AccessMetric;
  /**
   * The policies whose open incidents are listed.
   *
   * @default no list
   */
  readonly policies?: readonly MonitoringAlertPolicy[];
}

const policy = constructWith<MonitoringAlertPolicy>(
  "conditions",
  "a MonitoringAlertPolicy, such as an alert's policy",
);
const shape = { ...partShape, metric: metricProp, policies: z.array(policy).optional() };

/** A Cloud Monitoring dashboard: accesses by reason, project, product and country, open incidents, and the latest entries. */
export class AccessDashboard extends Construct {
  readonly dashboard: MonitoringDashboard;

  constructor(scope: Construct, id: string, props: AccessDashboardProps) {
    super(scope, id);
    const options = validate(this, shape, props, (check, { metric, project }) => {
      if (metric && isForeign(`projects/${metric.project}`, project)) {
        check
          .at("metric")
          .fault(
            `is in ${metric.project}, where the charts would not see it. Use the same project for both.`,
          );
      }
      if (metric && metric.logFilter.length > LIMITS.logsPanelCharacters) {
        check
          .at("metric")
          .fault(
            `has a filter longer than the ${formatNumber(LIMITS.logsPanelCharacters)} characters that a logs panel allows. Chart a simpler metric.`,
          );
      }
    });
    const { project, metric, policies = [], name = defaultName(this, project) } = options;
    const layout = dashboardLayout({
      title: displayName("accesses by Google staff", name),
      seriesFilter: metric.seriesFilter,
      policyNames: [...policies]
        .sort((a, b) => (a.node.path < b.node.path ? -1 : 1))
        .map(
          (alert) =>
            `alertPolicies/${expressionOver(alert.name, (value) => `element(split("/", ${value}), 3)`)}`,
        ),
      // A token's value arrives after JSON.stringify, so Terraform has to escape it.
      logFilter: mapText(metric.logFilter, String, (token) =>
        expressionOver(token, (value) => `substr(jsonencode(${value}), 1, length(jsonencode(${value})) - 2)`),
      ),
      logSource: following(metric.bucket?.bucket, () => metric.bucket?.viewName ?? `projects/${project}`),
    });
    this.dashboard = new Resources(this, options).add(MonitoringDashboard, "dashboard", {
      project,
      dashboardJson: JSON.stringify(layout),
      dependsOn: metric.ready,
    });
  }
}
