import { reviewJson } from "../../lib/output/review/review-json";
import { review } from "../../lib/review/review";
import { setupOf } from "../support/setup-of";
import { all, ORG, policyOf, synth } from "../support/stacks";
import { channelsOf, FOLDER, manyProjects } from "../support/teams";

const alerts = {
  any: {},
  burst: { moreThan: 20 },
  legal: { when: { reason: ["THIRD_PARTY_DATA_REQUEST"] } },
};
const TEAMS = {
  payments: {
    projects: ["acme-pay-*", "acme-ledger"],
    channels: channelsOf("payments"),
    alerts: { burst: { moreThan: 5 }, legal: null },
  },
  research: { folders: [FOLDER], channels: channelsOf("research") },
  retail: { projects: [...manyProjects("shop", 200), "store-*"], channels: channelsOf("retail") },
};
const PROPS = { watch: ORG, alerts, tamperAlerts: true };
const monitor = (teams = TEAMS) => synth({ ...PROPS, teams });
const reviewOf = (json) => reviewJson(review(setupOf(json)));
const isMarked = ({ description }) => description?.includes("for the team research");

test("teams of every kind review clean, and change nothing that is said of the monitor", () => {
  const [withTeams, alone] = [reviewOf(monitor()), reviewOf(synth(PROPS))];
  expect(withTeams.findings).toEqual([]);
  expect({ ...withTeams.summaries[0], teams: [] }).toEqual(alone.summaries[0]);
  expect(withTeams.assumptions).toEqual(alone.assumptions);
  expect(withTeams.conditions).toEqual({ total: alone.conditions.total + 8, ofTeams: 8 });
});

test("the summary gives each team's scope, channels and differences from the monitor", () => {
  expect(reviewOf(monitor()).summaries[0].teams).toEqual([
    "payments hears of the projects acme-pay-* and acme-ledger, through oncall (email payments@example.com). It has the monitor's any. It lacks legal. Its burst (WARNING) notifies oncall of more than 5 accesses in 1 hour.",
    `research hears of everything in the folder ${FOLDER}, through oncall (email research@example.com). It has the monitor's alerts.`,
    expect.stringMatching(
      /^retail hears of the projects store-\*, shop-project-0, .* and 196 more, .* It has the monitor's alerts\.$/,
    ),
  ]);
});

test("a rule that is divided over several policies is told as one, with all the team's projects", () => {
  const projects = [...manyProjects("shop", 700), "store-*", "store-eu"];
  const teams = { retail: { projects, channels: channelsOf("retail"), alerts: { burst: null } } };
  const { summaries, conditions, findings } = reviewOf(monitor(teams));
  expect(findings).toEqual([]);
  expect(conditions.ofTeams).toBeGreaterThan(2);
  expect(summaries[0].teams).toEqual([
    expect.stringMatching(/and 696 more, .* It has the monitor's any and legal\. It lacks burst\.$/),
  ]);
});

test("a team whose alerts disagree on its projects is given no scope", () => {
  const json = monitor();
  const threshold = policyOf(json, "payments/burst").conditions[0].condition_threshold;
  threshold.filter = threshold.filter.replace("acme-ledger", "acme-other");
  expect(reviewOf(json).summaries[0].teams[0]).toContain("payments hears of projects that cannot be told");
});

describe("the mark of a counting bucket exempts no record from the check of its retention", () => {
  const idsOf = (json) => reviewOf(json).findings.map(({ id }) => id);

  test("if an unmarked sink writes to it", () => {
    const json = monitor();
    delete all(json, "google_logging_folder_sink").find(isMarked).description;
    expect(idsOf(json)).toContain("short-retention");
  });

  test("if the monitor's own alerts count it", () => {
    const json = monitor();
    const { description } = all(json, "google_logging_project_bucket_config").find(isMarked);
    for (const bucket of all(json, "google_logging_project_bucket_config"))
      Object.assign(bucket, { description, retention_days: 1 });
    for (const sink of all(json, "google_logging_organization_sink")) sink.description = description;
    expect(idsOf(json)).toContain("short-retention");
  });

  test("if no metric counts it", () => {
    const json = monitor();
    delete json.resource.google_logging_metric;
    expect(idsOf(json)).toContain("short-retention");
  });
});
