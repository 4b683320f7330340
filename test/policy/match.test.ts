import fc from "fast-check";
import { recommendedAlerts } from "../../lib";
import { accessEntries, accessEntry, replay } from "../../lib/testing";
import { replayJson } from "../support/replay";
import { setupOf } from "../support/setup-of";
import { naiveMatch, randomEntries, randomWhen, unlessContradictory } from "../support/random-policies";
import { all, ORG, stackOf, synth, warningsOf } from "../support/stacks";

test("every when selects, through synth and replay, the entries that its documented meaning does", () => {
  const seen = { true: 0, false: 0 };
  fc.assert(
    fc.property(randomWhen, randomEntries(25), (when, entries) => {
      const json = unlessContradictory(() => synth({ watch: ORG, alerts: { a: { when } } }));
      const monitoring = json && setupOf(json);
      for (const entry of entries) {
        const expected = naiveMatch(when, entry);
        expect(monitoring ? replayJson(monitoring, [entry]).alert("a").matched === 1 : false).toBe(expected);
        seen[expected]++;
      }
    }),
    { numRuns: 200 },
  );
  expect(Math.min(seen.true, seen.false)).toBeGreaterThan(500);
});

describe("logins over SSH", () => {
  const [ssh, master, read] = ["GoogleInternal.SSH", "GoogleInternal.SSH.Master", "GoogleInternal.Read"];

  test.each([
    [[ssh], [ssh, master]],
    [["googleinternal.ssh"], [ssh, master]],
    [
      [ssh, "Delete"],
      [ssh, master],
    ],
    [[master], [master]],
    [
      [master, ssh],
      [ssh, master],
    ],
    [{ notIn: [ssh] }, [read]],
    [{ notIn: [ssh, read] }, []],
    [{ notIn: [master] }, [ssh, read]],
  ])("method: %j fires on %j", (method, expected) => {
    const stack = stackOf({ alerts: { a: { when: { method } } } });
    const fires = (it) => replay(stack, [accessEntry({ project: "acme-prod", method: it })]).fires("a");
    expect([ssh, master, read].filter(fires)).toEqual(expected);
    expect(warningsOf(stack)).toEqual([]);
  });

  test("are in no filter of a rule that does not name them", () => {
    const alerts = { ...recommendedAlerts, a: { when: { method: [read] } } };
    const filters = all(synth({ alerts }), "google_logging_metric").map(({ filter }) => filter);
    expect(filters).toContainEqual(expect.stringMatching(/methodName="GoogleInternal.Read"$/));
    expect(filters.join()).not.toContain("SSH");
  });
});

describe("the recommended alerts", () => {
  const stack = stackOf();
  const project = "acme-prod";

  test.each([
    [{}, []],
    [{ reason: ["CUSTOMER_INITIATED_SUPPORT", "THIRD_PARTY_DATA_REQUEST"] }, ["legalRequest"]],
    [{ reason: "GOOGLE_INITIATED_REVIEW" }, ["securityReview"]],
    [{ reason: [] }, ["unknownReason"]],
    [{ reason: "REASON_UNSPECIFIED" }, ["unknownReason"]],
    [{ reason: ["CUSTOMER_INITIATED_SUPPORT", "NEW_REASON"] }, ["unknownReason"]],
    [{ reason: ["CUSTOMER_INITIATED_SUPPORT", "GOOGLE_INITIATED_SERVICE"] }, []],
    [{ method: ["GoogleInternal.Read", "GoogleInternal.SSH"] }, ["contentChange"]],
    [{ method: ["google.cloud.x.v1.Things.BatchGet", "List"] }, []],
    [{ method: "Frobnicate" }, ["contentChange"]],
  ])("%j opens anyAccess and %j", (facts, others) => {
    expect(replay(stack, [accessEntry({ project, ...facts })]).fired).toEqual(["anyAccess", ...others]);
  });

  test("a burst is more than twenty", () => {
    expect([20, 21].map((count) => replay(stack, accessEntries(count, { project })).fires("burst"))).toEqual([
      false,
      true,
    ]);
  });

  test("are plain data", () =>
    expect(JSON.parse(JSON.stringify(recommendedAlerts))).toEqual(recommendedAlerts));
});
