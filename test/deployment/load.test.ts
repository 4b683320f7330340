import { join } from "node:path";
import { loadDeployment } from "../../lib/deployment/load";
import { reviewJson } from "../../lib/output/review/review-json";
import { review } from "../../lib/review/review";
import { accessEntry } from "../../lib/testing/access-entry";
import { replayJson } from "../support/replay";
import { setupOf } from "../support/setup-of";
import { BUCKET, local, LOG } from "../support/plain-terraform";
import { file, scratch } from "../support/scratch";

test("reads a cdktf.out by its manifest, a stack's folder and a file", () => {
  const out = scratch();
  for (const stack of ["kept", "stale"]) file(local(), `stacks/${stack}/cdk.tf.json`, out);
  file({ stacks: { kept: {} } }, "manifest.json", out);
  for (const path of ["", "stacks/kept", "stacks/kept/cdk.tf.json"])
    expect(loadDeployment(join(out, path)).stacks).toMatchObject([{ name: "kept" }]);
});

test("reads a file that PowerShell has saved as UTF-16", () => {
  expect(
    loadDeployment(file(Buffer.from(`\uFEFF${JSON.stringify(local())}`, "utf16le"))).alerts,
  ).toHaveLength(1);
});

test.each([
  [() => join(scratch(), "nothing"), "Run cdktf synth first"],
  [() => scratch(), "holds no Terraform"],
  [() => join(file("", "cdk.tf"), ".."), "holds HCL"],
  [() => file('{"password": s3cret'), /^(?!.*s3cret).*not valid JSON/],
  [() => file({ hello: 1 }), "is not Terraform"],
  [() => file({ lineage: "x", resources: [] }), "raw state file"],
])("names what is wrong with a deployment (%#)", (path, words) =>
  expect(() => loadDeployment(path())).toThrow(words),
);

/** A plan for new resources: the channel comes from the root through a module's variable. */
function plan({ filterKnown = true, granted = true } = {}) {
  const refs = (...references) => ({ references });
  const seriesFilter = 'metric.type="logging.googleapis.com/user/staff" AND resource.type="logging_bucket"';
  const aggregations = [
    {
      alignment_period: "3600s",
      per_series_aligner: "ALIGN_SUM",
      cross_series_reducer: "REDUCE_SUM",
      group_by_fields: null,
    },
  ];
  const channel = [
    "google_monitoring_notification_channel",
    { display_name: "Mail", type: "email", labels: { email_address: "a@example.com" } },
    { name: true },
    {},
  ];
  const inModule = [
    [
      "google_logging_project_bucket_config",
      { location: "global", bucket_id: "central", retention_days: 400 },
      { id: true },
      {},
    ],
    [
      "google_logging_organization_sink",
      { name: "o", org_id: "123456789012", include_children: true, filter: LOG, exclusions: [] },
      { destination: true, writer_identity: true, exclusions: [] },
      {
        destination: refs(
          "google_logging_project_bucket_config.it.id",
          "google_logging_project_bucket_config.it",
        ),
      },
    ],
    [
      "google_logging_metric",
      { name: "staff", bucket_name: BUCKET, filter: filterKnown ? LOG : undefined },
      { filter: !filterKnown, metric_descriptor: true },
      { filter: refs("random_id.x.hex") },
    ],
    [
      "google_monitoring_alert_policy",
      {
        display_name: "Staff",
        combiner: "OR",
        enabled: true,
        conditions: [
          {
            condition_matched_log: [],
            condition_threshold: [
              {
                filter: seriesFilter,
                comparison: "COMPARISON_GT",
                threshold_value: null,
                duration: "0s",
                aggregations,
              },
            ],
          },
        ],
      },
      {
        notification_channels: true,
        conditions: [{ name: true, condition_threshold: [{ aggregations: [{}] }] }],
      },
      { notification_channels: refs("var.channels"), conditions: [{ condition_threshold: [{}] }] },
    ],
    ...(granted
      ? [
          [
            "google_project_iam_member",
            { role: "roles/logging.bucketWriter" },
            { member: true },
            { member: refs("google_logging_organization_sink.it.writer_identity") },
          ],
        ]
      : []),
  ];
  const prefix = 'module.watch["eu"].';
  const planned =
    (at) =>
    ([type, values]) => ({
      address: `${at}${type}.it`,
      mode: "managed",
      type,
      name: "it",
      values: { project: "acme-prod", ...values },
    });
  const changed =
    (at) =>
    ([type, , after_unknown]) => ({ address: `${at}${type}.it`, change: { after_unknown } });
  const configured = ([type, , , expressions]) => ({ mode: "managed", type, name: "it", expressions });
  return {
    format_version: "1.2",
    planned_values: {
      root_module: {
        resources: [planned("")(channel)],
        child_modules: [{ address: prefix.slice(0, -1), resources: inModule.map(planned(prefix)) }],
      },
    },
    resource_changes: [changed("")(channel), ...inModule.map(changed(prefix))],
    configuration: {
      root_module: {
        resources: [configured(channel)],
        module_calls: {
          watch: {
            expressions: { channels: refs("google_monitoring_notification_channel.it.name") },
            module: { resources: inModule.map(configured) },
          },
        },
      },
    },
  };
}

describe("a plan", () => {
  const entries = [accessEntry({ project: "acme-data" })];

  test("links unknown destinations, writers and channels by their references, through modules", () => {
    expect(replayJson(plan(), entries).alert("Staff")).toMatchObject({ matched: 1, notifies: ["Mail"] });
    expect(review(setupOf(plan())).findings).toEqual([]);
    expect(reviewJson(review(setupOf(plan({ granted: false })))).findings).toMatchObject([
      { id: "missing-writer-grant", resource: 'module.watch["eu"].google_logging_organization_sink.it' },
    ]);
  });

  test("does not take an unknown filter for an empty one", () => {
    expect(replayJson(plan({ filterKnown: false }), entries).alert("Staff").matched).toBeNull();
  });
});
