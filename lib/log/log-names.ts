import type { LogEntry } from "./entry";

/** Google's own `_Required` sink lists both ids, so both are watched. */
export const ACCESS_LOG_IDS = [
  "cloudaudit.googleapis.com/access_transparency",
  "externalaudit.googleapis.com/access_transparency",
] as const;

/** Customers cannot write to Google's audit logs, so drills have a log of their own. */
export const DRILL_LOG_ID = "access-transparency-drill";
export const ACTIVITY_LOG_ID = "cloudaudit.googleapis.com/activity";
export const SINK_ERROR_LOG_ID = "logging.googleapis.com/sink_error";

export function logName(parent: string, logId: string): string {
  return `${parent}/logs/${logId.replaceAll("/", "%2F")}`;
}

/** Where an entry originated: `projects/ID`, `folders/N` or `organizations/N`. */
export function parentOf(name: string): string {
  return name.split("/", 2).join("/");
}

export function logIdOf(name: string): string {
  return name.split("/").slice(3).join("/").replace(/%2F/gi, "/");
}

export function isAccessLog(name: string): boolean {
  return ACCESS_LOG_IDS.some((id) => id === logIdOf(name));
}

/** The id of the project that an entry is about, or `undefined` at folder and organization level. */
export function projectOf(entry: Pick<LogEntry, "logName">): string | undefined {
  return /^projects\/([^/]+)\//.exec(entry.logName)?.[1];
}
