import type { Country } from "./countries";
import { isObject } from "../util/collections";
import type { Method, Permission, Reason } from "./vocabulary";

/** Any Cloud Logging entry, in its JSON form. */
export interface LogEntry {
  /** `PARENT/logs/LOG_ID`, with the log id URL-encoded. */
  readonly logName: string;
  /** When the event happened, in RFC 3339. */
  readonly timestamp: string;
  /** Two entries of one project with the same `insertId` and `timestamp` are duplicates. */
  readonly insertId?: string;
  /** When the entry reached Cloud Logging. */
  readonly receiveTimestamp?: string;
  readonly severity?: string;
  /** `labels.project_id` can hold the project number; `projectOf` gives the id. */
  readonly resource?: { readonly type?: string; readonly labels?: Readonly<Record<string, string>> };
  /** `id` names a cluster of entries. */
  readonly operation?: { readonly id?: string };
  readonly labels?: Readonly<Record<string, string>>;
  readonly jsonPayload?: object;
  readonly protoPayload?: object;
  readonly textPayload?: string;
}

/** An access to Google Cloud content. Workspace entries share the log but have another payload. */
export interface AccessTransparencyEntry extends LogEntry {
  readonly jsonPayload: AccessPayload;
}

/** What Google records of an access. Old entries lack several fields, so all are optional. */
export interface AccessPayload {
  readonly "@type": typeof CLOUD_PAYLOAD_TYPE;
  readonly location?: {
    /** Where the access came from. */
    readonly principalPhysicalLocationCountry?: Country;
    /** Where the person's desk is. */
    readonly principalOfficeCountry?: Country;
    /** The employer, such as `Google LLC`. */
    readonly principalEmployingEntity?: string;
  };
  /** The job family. `Support Agent` is an AI agent. */
  readonly principalJobTitle?: string;
  /** Products, such as `Cloud Storage`. */
  readonly product?: readonly string[];
  /** Justifications; `detail` is text such as a case number. */
  readonly reason?: readonly { readonly type?: Reason; readonly detail?: string }[];
  /** What was done, and to what. */
  readonly accesses?: readonly { readonly methodName?: Method; readonly resourceName?: string }[];
  /** `logAccessed` is true when only logs were read. */
  readonly permissionDetails?: readonly {
    readonly permissionType?: Permission;
    readonly logAccessed?: boolean;
  }[];
  /** The Access Approval requests that allowed the access. */
  readonly accessApprovals?: readonly string[];
  /** Shared by all accesses under one justification. */
  readonly eventId?: string;
}

export const CLOUD_PAYLOAD_TYPE = "type.googleapis.com/google.cloud.audit.TransparencyLog";
export const WORKSPACE_PAYLOAD_TYPE = "type.googleapis.com/ccc_hosted_reporting.ActivityProto";

/** Whether an entry carries the Google Cloud access payload, as opposed to Workspace's or another log's. */
export function isCloudAccess(entry: LogEntry): entry is AccessTransparencyEntry {
  return isObject(entry.jsonPayload) && entry.jsonPayload["@type"] === CLOUD_PAYLOAD_TYPE;
}
