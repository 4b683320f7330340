// Invents Access Transparency entries for tests, since nobody can make Google write a real one.

import { randomUUID } from "node:crypto";
import type { Country } from "../log/countries";
import { CLOUD_PAYLOAD_TYPE, type AccessTransparencyEntry } from "../log/entry";
import { ACCESS_LOG_IDS, logName } from "../log/log-names";
import type { Method, Permission, Reason } from "../log/vocabulary";
import { formatTime, parseTime } from "../util/time";
import { suggest } from "../util/words";

/** What an invented access should say. A list stands for several values, and `[]` for none. */
export interface AccessFacts {
  /** The id of the project that is accessed. Give this or `organization`. */
  readonly project?: string;
  /** The organization's number, for an access that is logged there. */
  readonly organization?: string;
  /**
   * When the access happens, as a `Date` or in RFC 3339. A time without a zone is UTC.
   *
   * @default "2026-01-01T00:00:00Z"
   */
  readonly at?: string | Date;
  /**
   * The code of Google's justification for the access.
   *
   * @default "CUSTOMER_INITIATED_SUPPORT"
   */
  readonly reason?: Reason | readonly Reason[];
  /**
   * The text that goes with each reason, such as the number of a support case.
   *
   * @default "Case number: 1"
   */
  readonly reasonDetail?: string;
  /**
   * What is done to the resource.
   *
   * @default "GoogleInternal.Read"
   */
  readonly method?: Method | readonly Method[];
  /**
   * The name of the resource that each method accesses.
   *
   * @default an object in Cloud Storage
   */
  readonly resource?: string;
  /**
   * The Google Cloud product that is accessed.
   *
   * @default "Cloud Storage"
   */
  readonly product?: string | readonly string[];
  /**
   * The country that the access comes from.
   *
   * @default "US"
   */
  readonly country?: Country;
  /**
   * The country in which the person's desk is.
   *
   * @default the same as `country`
   */
  readonly officeCountry?: Country;
  /**
   * The employer of the person who makes the access.
   *
   * @default "Google LLC"
   */
  readonly employer?: string;
  /**
   * The job family of the person who makes the access.
   *
   * @default "Engineering"
   */
  readonly jobTitle?: string;
  /**
   * The kind of permission that the access uses.
   *
   * @default "DATA_READ"
   */
  readonly permission?: Permission | readonly Permission[];
  /**
   * Whether the entry names an Access Approval request that allowed the access.
   *
   * @default false
   */
  readonly approved?: boolean;
}

const DEFAULTS = {
  at: "2026-01-01T00:00:00Z",
  reason: "CUSTOMER_INITIATED_SUPPORT",
  reasonDetail: "Case number: 1",
  method: "GoogleInternal.Read",
  resource: "//googleapis.com/storage/buckets/example/objects/example",
  product: "Cloud Storage",
  country: "US",
  employer: "Google LLC",
  jobTitle: "Engineering",
  permission: "DATA_READ",
  approved: false,
};

const KEYS = ["project", "organization", "officeCountry", ...Object.keys(DEFAULTS)];

/** An invented Access Transparency entry, with an `insertId` of its own. */
export function accessEntry(facts: AccessFacts): AccessTransparencyEntry {
  checkKeys(facts);
  const all = { ...DEFAULTS, ...withoutUndefined(facts) };
  const { kind, id } = placeOf(all);
  const time = timeOf(all.at);
  const prefix = `${kind}s/`;
  const parent = prefix + id.replace(prefix, "");
  return {
    logName: logName(parent, ACCESS_LOG_IDS[0]),
    insertId: randomUUID(),
    timestamp: formatTime(time),
    severity: "NOTICE",
    resource: { type: kind, labels: { [`${kind}_id`]: id } },
    jsonPayload: {
      "@type": CLOUD_PAYLOAD_TYPE,
      location: {
        principalPhysicalLocationCountry: all.country,
        principalOfficeCountry: all.officeCountry ?? all.country,
        principalEmployingEntity: all.employer,
      },
      principalJobTitle: all.jobTitle,
      product: listed(all.product, String),
      reason: listed(all.reason, (type) => ({ type, detail: all.reasonDetail })),
      accesses: listed(all.method, (methodName) => ({ methodName, resourceName: all.resource })),
      permissionDetails: listed(all.permission, (permissionType) => ({ permissionType })),
      accessApprovals: all.approved ? [`${prefix}${id}/approvalRequests/example`] : undefined,
    },
  };
}

function checkKeys(facts: AccessFacts): void {
  for (const key of Object.keys(facts))
    if (!KEYS.includes(key)) throw new Error(`accessEntry: ${key} is not a known key. ${suggest(key, KEYS)}`);
}

/** A fact that is given as `undefined` must not hide its default. */
function withoutUndefined(facts: AccessFacts): AccessFacts {
  return Object.fromEntries(Object.entries(facts).filter(([, value]) => value !== undefined));
}

function placeOf({ project, organization }: AccessFacts): { kind: "project" | "organization"; id: string } {
  if (project !== undefined) return { kind: "project", id: project };
  if (organization !== undefined) return { kind: "organization", id: organization };
  throw new Error(
    'accessEntry: say where the access happens, as { project: "acme-prod" } or { organization: "123456789012" }.',
  );
}

function timeOf(at: string | Date): number {
  const time = typeof at === "string" ? parseTime(at) : at.getTime();
  if (Number.isNaN(time))
    throw new Error(`accessEntry: at is "${String(at)}", but it must be a time such as "${DEFAULTS.at}".`);
  return time;
}

/** A list with an item for each value. Without values, the entry does not have the list at all. */
function listed<Item>(
  values: string | readonly string[],
  toItem: (value: string) => Item,
): Item[] | undefined {
  if (values.length === 0) return undefined;
  return typeof values === "string" ? [toItem(values)] : values.map(toItem);
}

/** `count` invented entries with the same facts, one second apart. */
export function accessEntries(count: number, facts: AccessFacts): AccessTransparencyEntry[] {
  const start = Date.parse(accessEntry(facts).timestamp);
  return Array.from({ length: count }, (_, index) =>
    accessEntry({ ...facts, at: new Date(start + index * 1000) }),
  );
}
