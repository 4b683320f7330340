import { planDrill } from "../../lib/drill/drill";
import { drillReport } from "../../lib/output/drill/drill-report";
import { drillScript } from "../../lib/output/drill/drill-script";
import { describeRefusal } from "../../lib/output/drill/refusals";
import { setupOf } from "../support/setup-of";
import { ORG, synth } from "../support/stacks";
import { channelsOf, FOLDER, manyProjects } from "../support/teams";

const teams = {
  payments: {
    projects: ["acme-pay-*", "acme-ledger"],
    channels: channelsOf("payments"),
    alerts: { burst: { moreThan: 5 } },
  },
  labs: { projects: ["acme-lab-*", "lab*x"], channels: channelsOf("labs") },
  retail: { projects: ["a-store-*", ...manyProjects("shop", 200)], channels: channelsOf("retail") },
  research: { folders: [FOLDER], channels: channelsOf("research") },
};
let setup;
beforeAll(() => {
  setup = setupOf(
    synth({
      watch: ORG,
      drills: true,
      tamperAlerts: true,
      alerts: { any: {}, burst: { moreThan: 20 } },
      teams,
    }),
  );
});
const attempt = (alert, project) => planDrill(setup, { alert, project }, 0);
const drillOf = (...args) => drillReport(attempt(...args).plan);

test("a team's alert is drilled in a project that the team names, and every channel that hears is listed", () => {
  const drill = drillOf("payments/burst");
  expect(drill.commands).toEqual(Array(6).fill(expect.stringMatching(/--project=acme-ledger$/)));
  expect(drill).toMatchObject({
    notifies: ["payments/oncall"],
    alsoNotifies: ["security"],
    mayNotify: ["research/oncall"],
  });
  expect(drill.alsoFires.toSorted()).toEqual(["any", "payments/any"]);
  expect(drillOf("retail/any").commands[0]).toMatch(/--project=shop-project-\d+$/);
});

test("no project is invented for a pattern", () => {
  expect(describeRefusal(attempt("labs/any").refusal)).toBe(
    "labs/any cannot be drilled: its team hears of the projects acme-lab-* and lab*x. Name an existing project of the team with --project.",
  );
  expect(drillOf("labs/any", "acme-lab-1").commands[0]).toMatch(/--project=acme-lab-1$/);
});

test("a project of another team is refused", () => {
  expect(describeRefusal(attempt("labs/any", "acme-ledger").refusal)).toContain("and not of acme-ledger");
});

test("a team by folders is drilled at its folder, or in a project that has to lie there", () => {
  expect(drillOf("research/any")).toMatchObject({
    commands: [expect.stringContaining(`--folder=${FOLDER}`)],
    onlyIfIn: undefined,
  });
  expect(drillScript(attempt("research/any", "acme-study").plan)).toContain(
    `only if the project lies in the folder ${FOLDER}`,
  );
});

test("a drill of the monitor names the teams that it reaches", () => {
  expect(drillOf("any")).toMatchObject({
    commands: [expect.stringContaining("--organization=")],
    alsoNotifies: [],
    mayNotify: [],
  });
  const script = drillScript(attempt("any", "acme-pay-eu").plan);
  expect(script).toContain("They also notify payments/oncall.");
  expect(script).toContain("They would notify research/oncall.");
});
