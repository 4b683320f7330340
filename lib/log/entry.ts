// The shape of a log entry, and of the payload in which Google records an access.

import { isObject } from "../util/collections";
import type { Country } from "./countries";
import type { Method, Permission, Reason } from "./vocabulary";

/** Any Cloud Logging entry, in its JSON form. */
export interface LogEntry {
  /** The log that holds the entry, as `PARENT/logs/LOG_ID` with the log id URL-encoded. */
  readonly logName: string;
  /** When the event happened, in RFC 3339. */
  readonly timestamp: string;
  /** The entry's id. Two entries of one project with the same `insertId` and `timestamp` are duplicates. */
  readonly insertId?: string;
  /** When the entry reached Cloud Logging, in RFC 3339. */
  readonly receiveTimestamp?: string;
  /** The entry's level, from `DEFAULT` to `EMERGENCY`. Google's sample accesses have `NOTICE`. */
  readonly severity?: string;
  /** The monitored resource that the entry is about. For an access, it is the project or the organization. */
  readonly resource?: {
    /** The kind of resource, such as `project` or `organization`. */
    readonly type?: string;
    /** What identifies the resource. `project_id` can hold the project number; `projectOf` gives the id. */
    readonly labels?: Readonly<Record<string, string>>;
  };
  /** The operation that the entry is part of, which groups related entries. */
  readonly operation?: {
    /** The id that the entries of the group share. */
    readonly id?: string;
  };
  /** Keys and values that the writer of the entry attached to it. */
  readonly labels?: Readonly<Record<string, string>>;
  /** The content of an entry that was written as JSON, as Access Transparency entries are. */
  readonly jsonPayload?: object;
  /** The content of an entry that was written as a protocol buffer, as Admin Activity audit entries are. */
  readonly protoPayload?: object;
  /** The content of an entry that was written as plain text. */
  readonly textPayload?: string;
}

/** An access to Google Cloud content. Workspace entries share the log but have another payload. */
export interface AccessTransparencyEntry extends LogEntry {
  /** What Google recorded of the access: from where, to what and why. */
  readonly jsonPayload: AccessPayload;
}

/** What Google records of an access. Old entries lack several fields, so all but `@type` are optional. */
export interface AccessPayload {
  /** The payload's type, which tells a Google Cloud access from a Workspace one. */
  readonly "@type": typeof CLOUD_PAYLOAD_TYPE;
  /** Where the person who made the access was, and who employs them. */
  readonly location?: {
    /** The country that the access came from. */
    readonly principalPhysicalLocationCountry?: Country;
    /** The country in which the person's desk is. */
    readonly principalOfficeCountry?: Country;
    /** The person's employer, such as `Google LLC`. */
    readonly principalEmployingEntity?: string;
  };
  /** The person's job family, such as `Engineering`. `Support Agent` is an AI agent. */
  readonly principalJobTitle?: string;
  /** The products that were accessed, such as `Cloud Storage`. */
  readonly product?: readonly string[];
  /** Google's justifications for the access. */
  readonly reason?: readonly {
    /** The reason code, such as `CUSTOMER_INITIATED_SUPPORT`. */
    readonly type?: Reason;
    /** Text that goes with the code, such as a case number. */
    readonly detail?: string;
  }[];
  /** What was done, and to what. One entry can list several actions. */
  readonly accesses?: readonly {
    /** What was done, such as `GoogleInternal.Read`. */
    readonly methodName?: Method;
    /** The name of the resource to which it was done. */
    readonly resourceName?: string;
  }[];
  /** The permissions that the access used. */
  readonly permissionDetails?: readonly {
    /** The kind of permission, such as `DATA_READ`. */
    readonly permissionType?: Permission;
    /** True when only logs were read. */
    readonly logAccessed?: boolean;
  }[];
  /** The names of the Access Approval requests that allowed the access. */
  readonly accessApprovals?: readonly string[];
  /** An id that all accesses under one justification share. */
  readonly eventId?: string;
}

/** The `@type` of an access to Google Cloud content. */
export const CLOUD_PAYLOAD_TYPE = "type.googleapis.com/google.cloud.audit.TransparencyLog";
/** The `@type` of an access to Google Workspace content. */
export const WORKSPACE_PAYLOAD_TYPE = "type.googleapis.com/ccc_hosted_reporting.ActivityProto";

/** Whether an entry carries the Google Cloud access payload, as opposed to Workspace's or another log's. */
export function isCloudAccess(entry: LogEntry): entry is AccessTransparencyEntry {
  return isObject(entry.jsonPayload) && entry.jsonPayload["@type"] === CLOUD_PAYLOAD_TYPE;
}
