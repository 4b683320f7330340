import fc from "fast-check";
import { replayPage } from "../../lib/output/replay/replay-page";
import { replayText } from "../../lib/output/replay/replay-text";
import { accessEntry, replay } from "../../lib/testing";
import { outcomeOf, replayJson } from "../support/replay";
import { ORG, synth } from "../support/stacks";
import { channelsOf, FOLDER, manyProjects, manyTeams } from "../support/teams";

const ALERTS = { any: {}, legal: { when: { reason: ["THIRD_PARTY_DATA_REQUEST"] } } };
const monitor = (teams, props = {}) => synth({ watch: ORG, alerts: ALERTS, teams, ...props });
const research = { folders: [FOLDER], channels: channelsOf("research") };

/** What `*` means, written without the library or regular expressions. */
function fits(pattern, id) {
  if (pattern === "") return id === "";
  if (pattern[0] === "*") return fits(pattern.slice(1), id) || (id !== "" && fits(pattern, id.slice(1)));
  return pattern[0] === id[0] && fits(pattern.slice(1), id.slice(1));
}

const IDS = [
  "acme-pay",
  "acme-pay-eu",
  "acme-pay-eu-2",
  "my-acme-pay",
  "acme-data",
  "acme-data-eu",
  "example.com:pay-eu",
  "example-com-pay",
];
const PATTERNS = ["acme-pay*", "acme-pay-*", "*-eu", "acme-*-eu", "*pay*", "a*e*u*", "example.com:*"];

const randomTeam = fc.record({
  names: fc.subarray([...IDS, ...PATTERNS], { minLength: 1, maxLength: 4 }),
  // Enough further projects make the list too long for a policy's filter.
  padding: fc.constantFrom(0, 0, 0, 150),
});
const randomAccess = fc.record({
  project: fc.constantFrom(...IDS, undefined),
  reason: fc.constantFrom("CUSTOMER_INITIATED_SUPPORT", "THIRD_PARTY_DATA_REQUEST"),
});

test("a team is notified of exactly the accesses in its projects, and the monitor's channels as without teams", () => {
  const alone = monitor(undefined);
  const dayOf = (index) => new Date(Date.UTC(2026, 0, 1 + 2 * index)).toISOString();
  const property = fc.property(
    fc.array(randomTeam, { minLength: 1, maxLength: 3 }),
    fc.boolean(),
    fc.array(randomAccess, { minLength: 12, maxLength: 20 }),
    (drawn, hasFolderTeam, accesses) => {
      const teams = Object.fromEntries(
        drawn.map(({ names, padding }, index) => [
          `team-${index}`,
          {
            projects: [...names, ...manyProjects("padding", padding)],
            channels: channelsOf(`team-${index}`),
          },
        ]),
      );
      const entries = accesses.map(({ project, reason }, index) =>
        accessEntry({ ...(project ? { project } : ORG), reason, at: dayOf(index) }),
      );
      const report = replayJson(monitor(hasFolderTeam ? { ...teams, research } : teams), entries);

      for (const [team, { projects }] of Object.entries(teams)) {
        for (const key of Object.keys(ALERTS)) {
          const isHeard = ({ project, reason }) =>
            project &&
            projects.some((name) => fits(name, project)) &&
            (key === "any" || reason.startsWith("THIRD"));
          const days = accesses.flatMap((access, index) =>
            isHeard(access) ? dayOf(index).slice(0, 10) : [],
          );
          const alert = report.alert(`${team}/${key}`);
          expect(alert).toMatchObject({ team, matched: days.length, notifies: [`${team}/oncall`] });
          expect(alert.incidents.map(({ openedAt }) => openedAt.slice(0, 10))).toEqual(days);
        }
      }
      const before = replayJson(alone, entries);
      expect(report.alerts.filter(({ notifies }) => notifies.includes("security"))).toEqual(before.alerts);
      expect(report.assumptions).toEqual(before.assumptions);
    },
  );
  fc.assert(property, { numRuns: 25 });
});

describe("a team by folders", () => {
  const json = monitor({ research });
  const entries = [accessEntry({ project: "acme-lab" })];
  const why = `neither Terraform nor an entry says which projects lie in the folder ${FOLDER}`;

  test("gets a reason instead of a number in every format", () => {
    expect(replayJson(json, entries).alert("research/any")).toMatchObject({
      matched: null,
      cannotEvaluate: why,
    });
    expect(replayText(outcomeOf(json, entries))).toContain(`research/any (WARNING): cannot evaluate: ${why}`);
    expect(replayPage(outcomeOf(json, entries))).toContain(`Cannot evaluate: ${why}`);
  });

  test("cannot pass for quiet in a user's test", () => {
    const result = replay(json, entries);
    expect(() => result.fires("research/any")).toThrow(why);
    expect(() => result.fired).toThrow("ask about other alerts by name");
    expect(result.fires("any")).toBe(true);
  });

  test("leaves the reason why an access reached no alert as it was", () => {
    const props = { alerts: { legal: ALERTS.legal } };
    const { unseen } = outcomeOf(monitor({ research }, props), entries);
    expect(unseen).toMatchObject([{ cause: "no-rule-matches", count: 1 }]);
  });
});

test("the text lists only the busiest alerts of many teams, and accounts for the rest", () => {
  const entries = Array.from({ length: 20 }, (_, index) =>
    accessEntry({ project: `team-${index}-project-0` }),
  );
  const outcome = outcomeOf(monitor({ ...manyTeams(30), research }), entries);
  const text = replayText(outcome);
  expect(text.match(/^team-\d+\//gm)).toHaveLength(12);
  expect(text).toContain("Not listed: 48 alerts of 30 teams, which opened 8 incidents");
  expect(text).toContain("What the team research would hear is not known");
  expect(replayPage(outcome)).toContain("Not listed: 40 alerts of 30 teams, which opened no incident");
});
