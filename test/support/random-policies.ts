import fc from "fast-check";

// Small pools, so that random rules and random entries often meet.
const POOLS = {
  reason: ["CUSTOMER_INITIATED_SUPPORT", "THIRD_PARTY_DATA_REQUEST", "GOOGLE_INITIATED_REVIEW"],
  method: ["GoogleInternal.Read", "GoogleInternal.Delete", "Get", "Delete", "storage.objects.get"],
  product: ["Cloud Storage", "BigQuery", 'A (b|c) "d" \\ ^[*]'],
  country: ["DE", "US", "??"],
  officeCountry: ["NO", "US"],
  employer: ["Google LLC", "Google Germany GmbH"],
  jobTitle: ["Engineering", "Support Agent"],
  permission: ["DATA_READ", "ADMIN_WRITE"],
  project: ["acme-prod", "acme-data"],
};

const some = (pool) => fc.subarray(pool, { minLength: 1 });
const conditions = {
  ...Object.fromEntries(
    Object.entries(POOLS).map(([key, pool]) => [key, fc.oneof(some(pool), fc.record({ notIn: some(pool) }))]),
  ),
  reasonDetailContains: some(["case", "TAM", "a*b"]),
  resourceContains: some(["buckets/", "/secret"]),
  approved: fc.boolean(),
  mutating: fc.boolean(),
};
const flat = fc
  .subarray(Object.keys(conditions), { minLength: 1, maxLength: 2 })
  .chain((keys) => fc.record(Object.fromEntries(keys.map((key) => [key, conditions[key]]))));

export const randomWhen = fc.oneof(
  flat,
  fc.tuple(flat, fc.array(flat, { minLength: 1, maxLength: 3 })).map(([own, anyOf]) => ({ ...own, anyOf })),
);

export const randomRule = fc.record(
  {
    when: randomWhen,
    moreThan: fc.integer({ min: 0, max: 3 }),
    within: fc.constantFrom("10m", "1h", "1d"),
    per: fc.subarray(["project", "reason", "country"], { minLength: 1 }),
    severity: fc.constantFrom("WARNING", "CRITICAL"),
  },
  { requiredKeys: [] },
);

const values = (pool) => fc.array(fc.constantFrom(...pool), { maxLength: 3 });
const maybe = (pool) => fc.constantFrom(undefined, ...pool);
const listed = (items, item) => (items.length > 0 ? items.map(item) : undefined);

const facts = fc.record({
  parent: fc.constantFrom(
    "projects/acme-prod",
    "projects/acme-data",
    "projects/acme-prod-2",
    "organizations/123456789012",
  ),
  log: fc.constantFrom("cloudaudit", "externalaudit"),
  workspace: fc.integer({ min: 0, max: 4 }).map((n) => n === 0),
  minute: fc.integer({ min: 0, max: 200 }),
  reason: values([...POOLS.reason, "NEW_REASON"]),
  detail: maybe(["Case number: 1", "TAM Support", "a*b", "axb"]),
  method: values([
    ...POOLS.method,
    "GoogleInternal.Get",
    "google.storage.v1.Storage.Delete",
    "Tables.Get",
    "jobs.query",
    "Undelete",
  ]),
  resource: maybe(["//storage/buckets/a/secret", "//bigquery/t"]),
  product: values([...POOLS.product, "cloud storage", "Other"]),
  country: maybe([...POOLS.country, "FR"]),
  officeCountry: maybe(POOLS.officeCountry),
  employer: maybe(POOLS.employer),
  jobTitle: maybe(POOLS.jobTitle),
  permission: values(POOLS.permission),
  approvals: values(["projects/1/approvalRequests/a"]),
});

export const randomEntries = (length) =>
  fc.array(facts, { minLength: length, maxLength: length }).map((list) =>
    list.map((it, index) => ({
      insertId: `e${index}`,
      logName: `${it.parent}/logs/${it.log}.googleapis.com%2Faccess_transparency`,
      timestamp: new Date(Date.UTC(2026, 0, 1, 0, it.minute)).toISOString(),
      resource: { type: it.parent.split("s/")[0] },
      jsonPayload:
        it.workspace && it.parent.startsWith("org")
          ? {
              "@type": "type.googleapis.com/ccc_hosted_reporting.ActivityProto",
              event: [{ eventName: "ACCESS" }],
            }
          : {
              "@type": "type.googleapis.com/google.cloud.audit.TransparencyLog",
              reason: listed(it.reason, (type) => ({ type, detail: it.detail })),
              accesses: listed(it.method, (methodName) => ({ methodName, resourceName: it.resource })),
              product: listed(it.product, String),
              permissionDetails: listed(it.permission, (permissionType) => ({ permissionType })),
              accessApprovals: it.approvals,
              principalJobTitle: it.jobTitle,
              location: {
                principalPhysicalLocationCountry: it.country,
                principalOfficeCountry: it.officeCountry,
                principalEmployingEntity: it.employer,
              },
            },
    })),
  );

/** The documented meaning of `when`, written without the query language. */
export function naiveMatch(when, entry) {
  const payload = entry.jsonPayload;
  const lower = (items) => items.filter((item) => item !== undefined).map((item) => item.toLowerCase());
  const pluck = (list = [], key) => lower(list.map((item) => item[key]));
  const has = {
    reason: pluck(payload.reason, "type"),
    method: pluck(payload.accesses, "methodName"),
    product: lower(payload.product ?? []),
    country: lower([payload.location?.principalPhysicalLocationCountry]),
    officeCountry: lower([payload.location?.principalOfficeCountry]),
    employer: lower([payload.location?.principalEmployingEntity]),
    jobTitle: lower([payload.principalJobTitle]),
    permission: pluck(payload.permissionDetails, "permissionType"),
    project: entry.logName.startsWith("projects/") ? [entry.logName.split("/")[1]] : [],
    reasonDetailContains: pluck(payload.reason, "detail"),
    resourceContains: pluck(payload.accesses, "resourceName"),
  };
  const bare = (method) => method.split(".").at(-1);
  const readsOnly = (method) =>
    ["list", "get", "batchget", "search"].includes(bare(method)) ||
    /^googleinternal\.(read|query)$/.test(method);

  return Object.entries(when).every(([key, wanted]) => {
    if (key === "anyOf") return wanted.some((option) => naiveMatch(option, entry));
    if (key !== "project" && !payload["@type"].endsWith("TransparencyLog")) return false;
    if (key === "approved") return payload.accessApprovals?.length > 0 === wanted;
    if (key === "mutating") return (has.method.length === 0 || !has.method.every(readsOnly)) === wanted;
    if (key.endsWith("Contains"))
      return has[key].some((value) => lower(wanted).some((piece) => value.includes(piece)));
    const list = lower(wanted.notIn ?? wanted);
    const isListed = (value) =>
      list.includes(value) ||
      (key === "method" && !value.startsWith("googleinternal.") && list.includes(bare(value)));
    return wanted.notIn ? has[key].length === 0 || !has[key].every(isListed) : has[key].some(isListed);
  });
}

/** What `build` returns, or nothing if synth refuses a random rule that contradicts itself. */
export function unlessContradictory(build) {
  try {
    return build();
  } catch (error) {
    if (error.message.includes("can never match")) return undefined;
    throw error;
  }
}
