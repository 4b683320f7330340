// The logs that the library watches, and the parts of a log name, which is `PARENT/logs/LOG_ID`.

import type { LogEntry } from "./entry";

/** The Access Transparency logs. Google's own `_Required` sink lists both ids, so both are watched. */
export const ACCESS_LOG_IDS = [
  "cloudaudit.googleapis.com/access_transparency",
  "externalaudit.googleapis.com/access_transparency",
] as const;

/** Customers cannot write to Google's audit logs, so drills have a log of their own. */
export const DRILL_LOG_ID = "access-transparency-drill";
/** The Admin Activity audit log, which records changes to configuration. */
export const ACTIVITY_LOG_ID = "cloudaudit.googleapis.com/activity";
/** The log in which Cloud Logging reports that a sink could not deliver. */
export const SINK_ERROR_LOG_ID = "logging.googleapis.com/sink_error";

const ENCODED_SLASH = /%2F/gi;
const PROJECT_IN_LOG_NAME = /^projects\/([^/]+)\//;

/** The name of a log in a parent such as `projects/acme-prod`. A slash in the log id is URL-encoded. */
export function logName(parent: string, logId: string): string {
  return `${parent}/logs/${logId.replaceAll("/", "%2F")}`;
}

/** Where an entry originated: `projects/ID`, `folders/N` or `organizations/N`. */
export function parentOf(name: string): string {
  return name.split("/", 2).join("/");
}

/** The log id in a log name, with its slashes decoded. */
export function logIdOf(name: string): string {
  const segmentsBeforeId = 3; // As in `projects/ID/logs`.
  const encodedId = name.split("/").slice(segmentsBeforeId).join("/");
  return encodedId.replace(ENCODED_SLASH, "/");
}

/** Whether a log name is that of an Access Transparency log. The drill log is not one. */
export function isAccessLog(name: string): boolean {
  return ACCESS_LOG_IDS.some((id) => id === logIdOf(name));
}

/** The id of the project that an entry is about, or `undefined` at folder and organization level. */
export function projectOf(entry: Pick<LogEntry, "logName">): string | undefined {
  return PROJECT_IN_LOG_NAME.exec(entry.logName)?.[1];
}
