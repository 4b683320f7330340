import { accessEntries, accessEntry } from "../../lib/testing/access-entry";
import { replayJson } from "../support/replay";
import { BUCKET, central, local, LOG, logMatch } from "../support/plain-terraform";

const entries = [
  { project: "acme-prod" },
  { project: "acme-data" },
  { organization: "123456789012" },
  { organization: "9" },
].map(accessEntry);
const result = (json, given = entries) => replayJson(json, given).alert("Staff");
const reached = (json) => entries.map((entry) => result(json, [entry]).matched).join("");
const toProject = { destination: "logging.googleapis.com/projects/acme-prod" };
const stored = {
  google_logging_project_sink: {
    s: { name: "s", filter: LOG, destination: `logging.googleapis.com/${BUCKET}` },
  },
};
const folder = {
  google_logging_folder_sink: {
    f: {
      name: "f",
      folder: "folders/4",
      include_children: true,
      filter: LOG,
      destination: `logging.googleapis.com/${BUCKET}`,
    },
  },
};
const projectScoped = { metric: { bucket_name: undefined }, resourceType: "global" };

// One digit for each of: the alert's project, another project, the organization, another organization.
test.each([
  ["a project's metric", local(), "1000"],
  ["a log-match alert", local({ policy: logMatch() }), "1000"],
  ["a bucket's metric", central(), "1110"],
  ["a folder's sink", central({ sink: null, extra: folder }), "1100"],
  ["a sink without children", central({ sink: { include_children: false } }), "0010"],
  [
    "an exclusion",
    central({ sink: { exclusions: [{ name: "x", filter: 'source("projects/acme-data")' }] } }),
    "1010",
  ],
  [
    "a disabled exclusion",
    central({ sink: { exclusions: [{ name: "x", filter: LOG, disabled: true }] } }),
    "1110",
  ],
  ["a disabled sink", central({ sink: { disabled: true } }), "0000"],
  [
    "a sink to another bucket",
    central({ sink: { destination: `logging.googleapis.com/${BUCKET}2` } }),
    "0000",
  ],
  ["a disabled metric", local({ metric: { disabled: true } }), "0000"],
  ["a disabled policy", local({ policy: { enabled: false } }), "0000"],
  ["a wrong resource type", local({ resourceType: "project" }), "0000"],
  ["global on a bucket's metric", central({ resourceType: "global" }), "0000"],
  ["a project's metric beside a bucket", central(projectScoped), "1000"],
  ["a log-match alert beside a bucket", central({ policy: logMatch() }), "1000"],
  ["a project's metric behind a sink to the project", central({ ...projectScoped, sink: toProject }), "1110"],
  [
    "a log-match alert behind a sink to the project",
    central({ policy: logMatch(), sink: toProject }),
    "1000",
  ],
  [
    "the same, with a sink there that stores entries",
    central({ policy: logMatch(), sink: toProject, extra: stored }),
    "1100",
  ],
  [
    "a resource label",
    central({ labels: ' AND resource.labels.source_resource_container = starts_with("org")' }),
    "0010",
  ],
])("%s", (_, json, expected) => expect(reached(json)).toBe(expected));

test("a label holds only the first reason", () => {
  const json = local({ labels: ' AND metric.label.why = one_of("X", "THIRD_PARTY_DATA_REQUEST")' });
  const matched = (reason) => result(json, [accessEntry({ project: "acme-prod", reason })]).matched;
  expect([matched(["THIRD_PARTY_DATA_REQUEST", "A"]), matched(["A", "THIRD_PARTY_DATA_REQUEST"])]).toEqual([
    1, 0,
  ]);
});

test("without a reducer, each combination of labels meets the threshold alone", () => {
  const two = ["DE", "US"].map((country) => accessEntry({ project: "acme-prod", country }));
  const opened = (aggregation) =>
    result(local({ threshold: { threshold_value: 1 }, aggregation }), two).incidents.length;
  expect([opened({}), opened({ cross_series_reducer: undefined })]).toEqual([1, 0]);
});

test("a rate is the count over the window's seconds", () => {
  const json = local({
    threshold: { threshold_value: 0.01 },
    aggregation: { per_series_aligner: "ALIGN_RATE", alignment_period: "600s" },
  });
  expect(
    [6, 7].map((count) => result(json, accessEntries(count, { project: "acme-prod" })).incidents.length),
  ).toEqual([0, 1]);
});

test.each(
  [
    [local({ metric: { filter: `${LOG} AND jsonPayload.eventId="\${var.x}"` } }), "${var.x}"],
    [local({ metric: { filter: `${LOG} AND sample(insertId, 0.5)` } }), "sample()"],
    [local({ metric: { project: "${var.p}" }, policy: { project: "${var.p}" } }), "${var.p}"],
    [local({ metric: { project: "123" }, policy: { project: "123" } }), "a number"],
    [local({ metric: { count: "${var.n}" } }), "count"],
    [local({ threshold: { threshold_value: "${var.n}" } }), "threshold_value"],
    [local({ threshold: { comparison: "COMPARISON_LT" } }), "COMPARISON_LT"],
    [local({ aggregation: { per_series_aligner: "ALIGN_COUNT" } }), "ALIGN_COUNT"],
    [local({ aggregation: { group_by_fields: ["metric.label.nope"] } }), "no label"],
    [local({ labels: ' OR metric.label.why="X"' }), "OR"],
    [local({ policy: { enabled: "${var.on}" } }), "enabled"],
    [
      local({
        policy: {
          conditions: [
            { condition_prometheus_query_language: { query: "logging_googleapis_com:user_staff > 0" } },
          ],
        },
      }),
      "kind of condition",
    ],
    [central({ sink: { disabled: "${var.off}" } }), "disabled"],
    [central({ sink: { destination: "${var.to}" } }), "${var.to}"],
    [central({ sink: { org_id: "${var.org}" } }), "${var.org}"],
    [central({ sink: { dynamic: { exclusions: {} } } }), "dynamic"],
  ].map(([json, words]) => ({ json, words })),
)("cannot evaluate, and gives no zero: $words", ({ json, words }) => {
  expect(result(json)).toMatchObject({ matched: null, cannotEvaluate: expect.stringContaining(words) });
});

test("follows locals and default values, and says what it assumes", () => {
  const json = {
    ...central({ metric: { filter: "${local.log}" }, sink: { org_id: "${var.org}" } }),
    locals: { log: LOG },
    variable: { org: { default: "123456789012" } },
    module: { m: {} },
  };
  expect(reached(json)).toBe("1110");
  expect(replayJson(json, []).assumptions.join("\n")).toMatch(
    /module m[^]*variable org has its default[^]*lies under organizations\/123456789012/,
  );
});

test("leaves alerts on other logs alone", () => {
  expect(replayJson(local({ metric: { filter: "severity>=ERROR" } }), entries).alerts).toEqual([]);
});
