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
  /** @default "2026-01-01T00:00:00Z" */
  readonly at?: string | Date;
  /** @default "CUSTOMER_INITIATED_SUPPORT" */
  readonly reason?: Reason | readonly Reason[];
  /** @default "Case number: 1" */
  readonly reasonDetail?: string;
  /** @default "GoogleInternal.Read" */
  readonly method?: Method | readonly Method[];
  /** @default an object in Cloud Storage */
  readonly resource?: string;
  /** @default "Cloud Storage" */
  readonly product?: string | readonly string[];
  /** @default "US" */
  readonly country?: Country;
  /** @default the same as `country` */
  readonly officeCountry?: Country;
  /** @default "Google LLC" */
  readonly employer?: string;
  /** @default "Engineering" */
  readonly jobTitle?: string;
  /** @default "DATA_READ" */
  readonly permission?: Permission | readonly Permission[];
  /** @default false */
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
  for (const key of Object.keys(facts))
    if (!KEYS.includes(key)) throw new Error(`accessEntry: ${key} is not a known key. ${suggest(key, KEYS)}`);
  const given: AccessFacts = Object.fromEntries(
    Object.entries(facts).filter(([, value]) => value !== undefined),
  );
  const all = { ...DEFAULTS, ...given };
  const [kind, id] =
    all.project === undefined ? ["organization", all.organization] : ["project", all.project];
  if (id === undefined)
    throw new Error(
      'accessEntry: say where the access happens, as { project: "acme-prod" } or { organization: "123456789012" }.',
    );
  const time = typeof all.at === "string" ? parseTime(all.at) : all.at.getTime();
  if (Number.isNaN(time))
    throw new Error(
      `accessEntry: at is "${String(all.at)}", but it must be a time such as "${DEFAULTS.at}".`,
    );

  const listed = <Item>(
    values: string | readonly string[],
    item: (value: string) => Item,
  ): Item[] | undefined => (values.length > 0 ? [values].flat().map(item) : undefined);
  return {
    logName: logName(`${kind}s/${id.replace(`${kind}s/`, "")}`, ACCESS_LOG_IDS[0]),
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
      accessApprovals: all.approved ? [`${kind}s/${id}/approvalRequests/example`] : undefined,
    },
  };
}

/** `count` such entries, one second apart. */
export function accessEntries(count: number, facts: AccessFacts): AccessTransparencyEntry[] {
  const start = Date.parse(accessEntry(facts).timestamp);
  return Array.from({ length: count }, (_, index) =>
    accessEntry({ ...facts, at: new Date(start + index * 1000) }),
  );
}
