import { watchdogName } from "../google/generated-names";
import { ACTIVITY_LOG_ID, SINK_ERROR_LOG_ID } from "../log/log-names";
import { and, compare, logId, not, or, type Query } from "../query/tree";
import type { Notification } from "./notification";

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

export const TAMPER_SEVERITY = "ERROR";

/** The names of the alerts that `tamperAlerts` adds. */
export const TAMPER_ALERT_NAMES = ["tamper", "sinkFailure", "tamperAtSource", "sinkFailureAtSource"] as const;

/**
 * Changes by anyone but the deployers. They are told by method alone: how audit logs name a metric
 * or policy is not documented, and a wrong guess would be silent.
 */
export function changes(where: "project" | "source", deployers: readonly string[] = []): Query {
  const called = (names: readonly string[]): Query =>
    or(...names.map((name) => compare("protoPayload.methodName", "=", name)));
  return and(
    logId(ACTIVITY_LOG_ID),
    where === "project" ? or(called(PROJECT_METHODS), VIEW_GRANT) : called(ROUTING_METHODS),
    not(
      or(
        ...[...deployers]
          .sort()
          .map((email) => compare("protoPayload.authenticationInfo.principalEmail", "=", email)),
      ),
    ),
  );
}

/** Logging's reports that a sink whose name holds `prefix` cannot export. */
export function sinkErrors(prefix: string): Query {
  return and(logId(SINK_ERROR_LOG_ID), compare("resource.labels.name", ":", prefix));
}

export function changeNotification(entriesUrl: string): Notification {
  return {
    subject: "Access Transparency monitoring may have been changed",
    content: [
      "## What happened",
      "Someone other than a named deployer changed logging, alerting or Access Approval settings that this monitoring depends on.",
      "## What to do next",
      `1. [Open the audit entries](${entriesUrl}) and find out who made the change and why.\n2. Run cdktf diff to see what has drifted, and cdktf deploy to restore it. End any snooze in the console.\n3. Read the entries of the gap in each source's _Required bucket.`,
    ].join("\n\n"),
    entriesUrl,
  };
}

export function sinkErrorNotification(entriesUrl: string): Notification {
  return {
    subject: "An Access Transparency sink cannot export",
    content: [
      "## What happened",
      "A sink cannot write to its destination. Entries that arrive meanwhile are not sent later.",
      "## What to do next",
      `1. [Open the errors](${entriesUrl}) and read the error code.\n2. Run cdktf deploy to restore the destination and its grants.\n3. Copy the entries of the gap from each source's _Required bucket.`,
    ].join("\n\n"),
    entriesUrl,
  };
}

/** Changes to the watchdog itself. The first sink carries these, so that neither can be removed unseen. */
export function watchdogChanges(name: string): Query {
  return and(
    logId(ACTIVITY_LOG_ID),
    compare("protoPayload.resourceName", ":", `/sinks/${watchdogName(name)}`),
  );
}
