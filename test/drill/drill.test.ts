import { execFileSync } from "node:child_process";
import { chmodSync } from "node:fs";
import { dirname } from "node:path";
import fc from "fast-check";
import { recommendedAlerts } from "../../lib";
import { planDrill } from "../../lib/drill/drill";
import { drillReport } from "../../lib/output/drill/drill-report";
import { drillScript } from "../../lib/output/drill/drill-script";
import { describeRefusal } from "../../lib/output/drill/refusals";
import { replayJson, rolloutOf } from "../support/replay";
import { setupOf } from "../support/setup-of";
import { randomRule, unlessContradictory } from "../support/random-policies";
import { file } from "../support/scratch";
import { ORG, synth } from "../support/stacks";

const attempt = (json, alert, choice = {}) => planDrill(setupOf(json), { alert, ...choice }, 0);
const planOf = (...args) => attempt(...args).plan;
const drillOf = (...args) => drillReport(planOf(...args));
const refusalOf = (...args) => describeRefusal(attempt(...args).refusal);

/** The entries that a shell writes with a stand-in for gcloud. */
function written(script) {
  const gcloud = file('#!/bin/sh\nprintf "%s\\0" "$@"; echo\n', "gcloud");
  chmodSync(gcloud, 0o755);
  const calls = execFileSync("/bin/sh", { input: script, env: { PATH: dirname(gcloud) }, encoding: "utf8" })
    .split("\0\n")
    .slice(0, -1);
  expect(calls.pop()).toMatch(
    /^beta\0monitoring\0alerts\0list\0--filter=policy.display_name="[^\0]+"\0--limit=3\0--project=[\w-]+$/,
  );
  return calls.map((call, index) => {
    const [group, command, log, payload, type, severity, parent, ...rest] = call.split("\0");
    expect([group, command, type, rest]).toEqual(["logging", "write", "--payload-type=json", []]);
    return {
      logName: `${parent.replace(/^--(\w+)=/, "$1s/")}/logs/${log}`,
      insertId: `${index}`,
      timestamp: new Date(index * 2000).toISOString(),
      severity: severity.split("=")[1],
      resource: { type: "global" },
      jsonPayload: JSON.parse(payload),
    };
  });
}

function expectToFire(json, name) {
  const plan = planOf(json, name);
  const drill = drillReport(plan);
  const entries = written(drillScript(plan));
  expect(entries.map(({ jsonPayload }) => jsonPayload)).toEqual(
    drill.entries.map(({ jsonPayload }) => jsonPayload),
  );
  const report = replayJson(json, entries);
  expect(
    report.alerts
      .filter(({ incidents }) => incidents.length > 0)
      .map((alert) => alert.name)
      .sort(),
  ).toEqual([name, ...drill.alsoFires].sort());
  expect(report.entries).toMatchObject({ accessTransparency: 0, drills: entries.length });
  expect(replayJson(json, entries.slice(1)).alert(name).incidents).toEqual([]);
}

describe.each([undefined, ORG, { folders: ["456"] }, { projects: ["acme-data"] }])("watching %j", (watch) => {
  const json = synth({ watch, drills: true });
  test.each(Object.keys(recommendedAlerts))("a drill fires %s and no other that it can avoid", (name) => {
    expectToFire(json, name);
    expect(drillOf(json, name).alsoFires).toEqual(name === "anyAccess" ? [] : ["anyAccess"]);
  });
});

test("a drill fires a random rule", () => {
  fc.assert(
    fc.property(randomRule, randomRule, fc.constantFrom(undefined, ORG), (a, b, watch) => {
      const json = unlessContradictory(() => synth({ watch, drills: true, alerts: { a, b } }));
      fc.pre(json !== undefined);
      expectToFire(json, "a");
    }),
    { numRuns: 80 },
  );
});

test("text in a rule reaches gcloud unchanged, and never the shell", () => {
  const text = 'it\'s $(echo no) `echo no` "q" \\ \n ${x} ! ü \u202e';
  const json = synth({
    drills: true,
    alerts: { "a'; echo no": { immediate: true, when: { product: [text] } } },
  });
  expectToFire(json, "a'; echo no");
  expect(written(drillScript(planOf(json, "a'; echo no")))[0].jsonPayload).toMatchObject({
    product: [text],
    drill: expect.stringContaining("No access took place"),
  });
});

test("writes at the source itself unless a project is named", () => {
  const json = synth({ watch: { ...ORG, excludeProjects: ["acme-test"] }, drills: true });
  expect(drillOf(json, "anyAccess").commands[0]).toMatch(/--organization=123456789012$/);
  expect(drillOf(json, "anyAccess", { project: "acme-data" }).commands[0]).toMatch(/--project=acme-data$/);
  expect(refusalOf(json, "anyAccess", { project: "acme-test" })).toContain(
    "no entry written in acme-test reaches it",
  );
});

test("writes in a project that the rule names, and asks for one where it would have to invent it", () => {
  const withRule = (when) => synth({ watch: ORG, drills: true, alerts: { a: { when } } });
  expect(drillOf(withRule({ project: ["acme-data"] }), "a").commands[0]).toMatch(/--project=acme-data$/);
  const anyProject = withRule({ filter: 'logName:"projects/"' });
  expect(refusalOf(anyProject, "a")).toContain("Name one that is watched with --project");
  expect(drillOf(anyProject, "a", { project: "acme-data" }).commands[0]).toMatch(/--project=acme-data$/);
});

test("in a rollout, the stack or the project says which alert is meant", () => {
  const setup = rolloutOf(30, { drills: true });
  const drill = (choice) => planDrill(setup, { alert: "burst", ...choice }, 0);
  const { stack } = drill({ project: "acme-007" }).plan.alert;
  expect(stack).toContain("acme-007");
  expect(drillReport(drill({ stack }).plan).commands[0]).toMatch(/--project=acme-007$/);
  expect(describeRefusal(drill({}).refusal)).toMatch(/Choose one with --stack: .* and 26 more\.$/);
  expect(describeRefusal(drill({ stack: "x" }).refusal)).toMatch(/No stack named "x" .* and 26 more\.$/);
});

test.each([
  [{ drills: true, alerts: { a: { moreThan: 10_000 } } }, "a", "needs 10,001 entries"],
  [{}, "burst", "Set drills: true"],
  [{ drills: true }, "brust", 'Did you mean "burst"?'],
  [{ drills: true, tamperAlerts: true }, "tamper", "only Google writes"],
  [
    { drills: true, alerts: { a: { when: { filter: 'resource.type="project"' } } } },
    "a",
    "no entry that gcloud can write",
  ],
])("with %j, %s is refused", (props, name, words) => expect(refusalOf(synth(props), name)).toContain(words));
