import { watchdogName } from "../../google/generated-names";
import { ACTIVITY_LOG_ID, SINK_ERROR_LOG_ID } from "../../log/log-names";
import { and, compare, logId, not, or, type Query } from "../../query/tree";

const methods = (service: string, names: string): string[] =>
  names.split(" ").map((name) => `${service}.${name}`);

/** What can cut off a source. `CreateSink` is here because an intercepting sink takes entries away from those below it. */
const ROUTING_METHODS = [
  ...methods(
    "google.logging.v2.ConfigServiceV2",
    "CreateSink UpdateSink DeleteSink CreateExclusion UpdateExclusion DeleteExclusion UpdateSettings UpdateCmekSettings",
  ),
  ...methods(
    "google.cloud.accessapproval.v1.AccessApproval",
    "UpdateAccessApprovalSettings DeleteAccessApprovalSettings",
  ),
];

const PROJECT_METHODS = [
  ...ROUTING_METHODS,
  ...methods(
    "google.logging.v2.ConfigServiceV2",
    "UpdateBucket UpdateBucketAsync DeleteBucket UpdateView DeleteView CreateLink DeleteLink",
  ),
  ...methods("google.logging.v2.MetricsServiceV2", "UpdateLogMetric DeleteLogMetric"),
  ...methods("google.logging.v2.LoggingServiceV2", "DeleteLog"),
  ...methods("google.monitoring.v3.AlertPolicyService", "UpdateAlertPolicy DeleteAlertPolicy"),
  ...methods(
    "google.monitoring.v3.NotificationChannelService",
    "UpdateNotificationChannel DeleteNotificationChannel",
  ),
  ...methods("google.monitoring.v3.SnoozeService", "CreateSnooze UpdateSnooze"),
];

const VIEW_GRANT = and(
  compare("protoPayload.methodName", "=", "google.iam.v1.IAMPolicy.SetIamPolicy"),
  compare("protoPayload.serviceName", "=", "logging.googleapis.com"),
);

/**
 * Changes by anyone but the deployers. The query matches on the API method, not on the resource: how audit
 * logs name a metric or policy is not documented, and a wrong guess would be silent.
 */
export function changes(where: "project" | "source", deployers: readonly string[]): Query {
  const change = where === "project" ? or(callsOf(PROJECT_METHODS), VIEW_GRANT) : callsOf(ROUTING_METHODS);
  const byDeployer = deployers
    .toSorted()
    .map((email) => compare("protoPayload.authenticationInfo.principalEmail", "=", email));
  return and(logId(ACTIVITY_LOG_ID), change, not(or(...byDeployer)));
}

function callsOf(names: readonly string[]): Query {
  return or(...names.map((name) => compare("protoPayload.methodName", "=", name)));
}

/** Logging's reports that a sink whose name holds `prefix` cannot export. */
export function sinkErrors(prefix: string): Query {
  return and(logId(SINK_ERROR_LOG_ID), compare("resource.labels.name", ":", prefix));
}

/** Changes to the watchdog itself. The first sink carries these, so that neither can be removed unseen. */
export function watchdogChanges(name: string): Query {
  return and(
    logId(ACTIVITY_LOG_ID),
    compare("protoPayload.resourceName", ":", `/sinks/${watchdogName(name)}`),
  );
}
