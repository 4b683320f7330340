import { AccessTransparencyRollout } from "../../lib";
import { synthesize } from "../../lib/constructs/synthesize";
import { deploymentOf } from "../../lib/deployment/load";
import { MonitoringSetup } from "../../lib/deployment/monitoring-setup";
import { toMarkdown, toText } from "../../lib/output/document";
import { reviewDocument } from "../../lib/output/review/review-document";
import { reviewJson } from "../../lib/output/review/review-json";
import { review } from "../../lib/review/review";
import { cli } from "../support/cli";
import { setupOf } from "../support/setup-of";
import { EVERYTHING } from "../support/everything";
import { local, LOG } from "../support/plain-terraform";
import { file } from "../support/scratch";
import { BASE, newApp, ORG, synth } from "../support/stacks";

const summaryOf = (json) => reviewJson(review(setupOf(json))).summaries[0];

function reviewOfRollout(props) {
  const rollout = new AccessTransparencyRollout(newApp(), "at", {
    channels: BASE.channels,
    waves: { all: ["project-0", "project-1", "project-2"] },
    ...props,
  });
  return review(new MonitoringSetup(deploymentOf(synthesize(rollout))));
}

test("tells what is watched, who is told, who can read and where copies go", () => {
  const summary = summaryOf(
    synth({
      name: "staff",
      watch: { ...ORG, excludeProjects: ["acme-test"] },
      tamperAlerts: true,
      viewers: [{ member: "user:a@example.com", until: "2099-01-01", reach: "view" }],
      alerts: {
        burst: { moreThan: 20, per: ["project"] },
        odd: {
          when: { product: { notIn: ["A", "B"] }, anyOf: [{ approved: true }, { resourceContains: ["x"] }] },
        },
      },
      sinks: { hold: { bigquery: { location: "EU", retentionDays: 500 }, when: { mutating: true } } },
    }),
  );
  expect(summary.watched).toEqual([
    "the organization 123456789012 and everything below it",
    "but not accesses where the project is acme-test",
  ]);
  expect(summary.alerts.slice(0, 2)).toEqual([
    "burst (WARNING) notifies security of more than 20 accesses in 1 hour in any one project.",
    'odd (WARNING) notifies security of any access where the product is missing or other than A or B and (there is an approval or the resource contains "x").',
  ]);
  expect(summary.readers[0]).toBe(
    "user:a@example.com has roles/logging.viewAccessor until 2099-01-01 on the log bucket staff in acme-prod (global).",
  );
  expect(summary.copies).toEqual([
    "Accesses where the method can change content go to the BigQuery dataset staff_sink_hold in acme-prod, located in eu, kept for 500 days.",
    "All accesses go to the log bucket staff in acme-prod (global), kept for 400 days.",
  ]);
  expect(summary.flow).toEqual(
    expect.arrayContaining([
      ["organization 123456789012", "log bucket staff in acme-prod (global)"],
      ["log bucket staff in acme-prod (global)", "alert burst"],
      ["alert burst", "channel security"],
    ]),
  );
});

test("the table tells what always reaches a severity from what sometimes does", () => {
  const alerts = {
    legal: { when: { reason: ["THIRD_PARTY_DATA_REQUEST"] }, severity: "CRITICAL" },
    changes: { when: { mutating: true } },
    abroad: { when: { mutating: true, country: ["US"] }, severity: "ERROR" },
    mute: { notify: [], severity: "CRITICAL" },
    burst: { moreThan: 5, severity: "CRITICAL" },
  };
  const { coverage } = summaryOf(synth({ alerts }));
  expect(coverage).toContainEqual({
    reason: "THIRD_PARTY_DATA_REQUEST",
    reading: "CRITICAL",
    changing: "CRITICAL",
  });
  expect(coverage).toContainEqual({
    reason: "GOOGLE_INITIATED_SERVICE",
    reading: "nobody",
    changing: "WARNING, some ERROR",
  });
});

test("a filter for the project's own log covers all of its accesses", () => {
  const filter =
    'logName="projects/acme-prod/logs/cloudaudit.googleapis.com%2Faccess_transparency" resource.type="project"';
  const cells = summaryOf(local({ metric: { filter } })).coverage.flatMap(({ reading, changing }) => [
    reading,
    changing,
  ]);
  expect(new Set(cells)).toEqual(new Set(["unrated"]));
});

test("a rollout is told once, with its exceptions", () => {
  const projects = Array.from({ length: 12 }, (_, index) => `project-${index}`);
  const policy = {
    channels: BASE.channels,
    viewers: ["group:a@example.com"],
    sinks: { a: { storage: {} }, b: { pubsub: {} }, c: { bigquery: {} } },
  };
  const rollout = new AccessTransparencyRollout(newApp(), "at", {
    ...policy,
    waves: { all: projects },
    overrides: { "project-1": { alerts: { burst: { moreThan: 5 }, anyAccess: null } } },
  });
  const text = toText(reviewDocument(review(new MonitoringSetup(deploymentOf(synthesize(rollout))))));
  expect(text.match(/legalRequest/g)).toHaveLength(1);
  expect(text).toMatch(
    /11 stacks alike[^]*Exception: at-project-1\n[^]*more than 5 accesses[^]*Lacks:\n {2}anyAccess[^\n]*\n\n/,
  );
});

test("a stack that differs only in its drills does not repeat its alerts", () => {
  const { exception } = reviewOfRollout({ overrides: { "project-1": { drills: true } } }).summaries[1];
  expect(exception.own).toMatchObject({ alerts: [], extras: [{ kind: "drills" }] });
  expect(Object.values(exception.lacking).flat()).toEqual([]);
});

test("a finding that every stack of a rollout has is listed for each, and printed once", () => {
  const result = reviewOfRollout({ sinks: { copy: { bigquery: { retentionDays: 30 } } } });
  expect(result.findings.map(({ id }) => id)).toEqual(Array(3).fill("short-retention"));
  expect(toText(reviewDocument(result)).match(/short-retention.*/g)).toEqual([
    expect.stringContaining("in PROJECT are deleted after 30 days"),
  ]);
});

test("an alert that is disabled or cannot fire is not said to notify", () => {
  expect(summaryOf(local({ policy: { enabled: false } })).alerts).toEqual([
    "Staff is disabled. Once enabled, it notifies Mail of any access.",
  ]);
  expect(summaryOf(local({ resourceType: "project" })).alerts).toEqual([
    "Staff cannot fire. Once repaired, it notifies Mail of any access.",
  ]);
});

test("a retention of less than a day is given in hours", () => {
  const extra = {
    google_bigquery_dataset: { d: { dataset_id: "d", default_table_expiration_ms: 3_600_000 } },
    google_logging_project_sink: {
      s: { name: "s", filter: LOG, destination: "bigquery.googleapis.com/projects/acme-prod/datasets/d" },
    },
  };
  expect(summaryOf(local({ extra })).copies).toEqual([
    "All accesses go to the BigQuery dataset d in acme-prod, kept for 1 hour.",
  ]);
});

test.each(["text", "json", "markdown"])("no secret appears in %s", async (format) => {
  const [before, after] = [file(synth()), file(synth(EVERYTHING.local))];
  for (const args of [
    ["review", after],
    ["diff", before, after],
    ["diff", after, before],
  ]) {
    const { stdout } = await cli([...args, "--format", format]);
    expect(stdout).toContain("hook");
    expect(stdout).not.toContain("s3cret");
  }
});

test("names stay text in Markdown and in its diagram", () => {
  const markdown = toMarkdown(
    reviewDocument(
      review(setupOf(local({ policy: { display_name: 'x"] <img src=a> [a](b) `c` | @all\n# h' } }))),
    ),
  );
  expect(markdown).toContain("flowchart LR");
  expect(markdown).not.toMatch(/<img|[^\\]\[a\]|[^\\]`c|@all|^# h|x"\] -|\["[^\n]*"[^\n]*"\]/m);
});

test("Markdown fits a comment and says what it left out", () => {
  const markdown = toMarkdown([
    { title: "t" },
    ...Array.from({ length: 5000 }, () => ({ item: "ü".repeat(20) })),
  ]);
  expect(Buffer.byteLength(markdown)).toBeLessThanOrEqual(65_536);
  const kept = markdown.match(/^- /gm).length;
  expect(markdown).toContain(`${(5000 - kept).toLocaleString("en")} more lines did not fit`);
});
