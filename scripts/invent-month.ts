// Writes examples/invented-month.jsonl. None of these accesses took place.
import { writeFileSync } from "node:fs";
import { accessEntries, type AccessFacts } from "cdktf-access-transparency/testing";

const support = { reasonDetail: "Case number: 00000000 (invented)", country: "IE" };
const service = { reason: "GOOGLE_INITIATED_SERVICE", reasonDetail: "Invented", product: "BigQuery" };

const episodes: [count: number, at: string, facts: AccessFacts][] = [
  [2, "03T09:12", support],
  [1, "09T22:40", { ...service, method: "GoogleInternal.Update", permission: "ADMIN_WRITE" }],
  [
    23,
    "14T02:05",
    { reason: "GOOGLE_RESPONSE_TO_PRODUCTION_ALERT", reasonDetail: "Invented", product: "Cloud SQL" },
  ],
  [1, "19T15:30", { reason: "THIRD_PARTY_DATA_REQUEST", reasonDetail: "Invented" }],
  [2, "24T11:03", { ...support, country: "??", jobTitle: "Support Agent" }],
  [1, "28T06:47", { ...service, country: "CH" }],
];

const lines = episodes
  .flatMap(([count, at, facts]) =>
    accessEntries(count, { project: "acme-prod", at: `2026-09-${at}Z`, ...facts }),
  )
  .map((entry, index) => JSON.stringify({ ...entry, insertId: `invented-${index + 1}` }));
writeFileSync("examples/invented-month.jsonl", `${lines.join("\n")}\n`);
