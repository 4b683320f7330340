import "./constructs/require-peers";

export { AccessApproval, type AccessApprovalProps } from "./constructs/operations/access-approval";
export { AccessDashboard, type AccessDashboardProps } from "./constructs/operations/access-dashboard";
export { AccessLogBucket, type AccessLogBucketProps } from "./constructs/sinks/access-log-bucket";
export { AccessMetric, type AccessMetricProps } from "./constructs/alerts/access-metric";
export { AccessMonitor, type AccessMonitorProps } from "./constructs/access-monitor";
export { AccessSink, type AccessSinkProps } from "./constructs/sinks/access-sink";
export {
  AccessTransparencyMonitoring,
  type AccessTransparencyMonitoringProps,
} from "./constructs/access-transparency-monitoring";
export {
  AccessTransparencyRollout,
  type AccessTransparencyRolloutProps,
} from "./constructs/access-transparency-rollout";
export type { SinkFunction } from "./constructs/sinks/sink-function";
export { FireDrills, type FireDrillsProps } from "./constructs/operations/fire-drills";
export { LogMatchAlert, type LogMatchAlertProps } from "./constructs/alerts/log-match-alert";
export type { Route } from "./constructs/sinks/log-route";
export { LogViewers, type LogViewersProps } from "./constructs/iam/log-viewers";
export type { MonitoredTeam } from "./constructs/teams/monitored-team";
export { NotificationChannel, type NotificationChannelProps } from "./constructs/alerts/notification-channel";
export { TamperAlerts, type TamperAlertsProps } from "./constructs/operations/tamper-alerts";
export { ThresholdAlert, type ThresholdAlertProps } from "./constructs/alerts/threshold-alert";
export type { Severity } from "./google/monitoring";
export type { Channel } from "./policy/channel";
export type { Unlisted } from "./policy/codes";
export type { Label } from "./policy/labels";
export type { LogBucketOptions } from "./policy/log-bucket";
export type { Match, Values } from "./policy/match";
export type { Policy } from "./policy/policy";
export type { AccessApprovalOptions, DrillOptions, TamperOptions } from "./policy/operations";
export type { FunctionOptions, PubsubOptions } from "./policy/pubsub";
export { recommendedAlerts } from "./policy/recommended-alerts";
export type { PolicyOverride } from "./policy/override";
export type { AlertRule } from "./policy/rule";
export type { BigQueryOptions, Sink, StorageOptions } from "./policy/sink";
export type { Team } from "./policy/teams/team";
export type { Viewer } from "./policy/viewer";
export type { Watch } from "./policy/watch";
