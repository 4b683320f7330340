import { Testing, TerraformResource, TerraformVariable } from "cdktf";
import { AccessMonitor, AccessTransparencyRollout } from "../../lib";
import { changesOf } from "../support/diff";
import { EVERYTHING } from "../support/everything";
import { all, BASE, errorOf, jsonOf, newApp, plainStack, stackOf, synth } from "../support/stacks";

const labels = { "cost-center": "security", type: "", value: "a_1" };
const MANAGED = { "managed-by": "cdktf-access-transparency" };
const labelsOfPolicy = (stack) => all(jsonOf(stack), "google_monitoring_alert_policy")[0].user_labels;

describe.each(Object.entries(EVERYTHING))("in the %s topology", (_, props) => {
  test("every resource whose binding takes labels has them", () => {
    const resources = stackOf({ ...props, labels })
      .node.findAll()
      .filter(TerraformResource.isTerraformResource);
    const labelled = resources.filter((resource) => "userLabels" in resource || "labels" in resource);
    expect(new Set(labelled.map((resource) => resource.terraformResourceType)).size).toBeGreaterThan(6);
    for (const resource of labelled)
      expect("userLabels" in resource ? resource.userLabelsInput : resource.labelsInput).toMatchObject(
        labels,
      );
  });

  test("a change of labels is neutral, and leaves each channel's address alone", () => {
    const [before, after] = [synth(props), synth({ ...props, labels })];
    const effects = [...changesOf(before, after), ...changesOf(after, before)].map(({ effect }) => effect);
    expect(new Set(effects)).toEqual(new Set(["neutral"]));
    const addressesIn = (json) =>
      all(json, "google_monitoring_notification_channel").map((one) => one.labels);
    expect(addressesIn(after)).toEqual(addressesIn(before));
  });
});

test("the dashboard has them in its JSON", () => {
  const [dashboard] = all(synth({ dashboard: true, labels }), "google_monitoring_dashboard");
  expect(dashboard.dashboard_json).toContain(`"labels":${JSON.stringify(labels)}`);
});

test("they are written to HCL", () => {
  expect(Testing.synthHcl(stackOf({ labels }))).toMatch(
    /cost-center += "security"\s+(\S+ += "\S*"\s+)*type += ""/,
  );
});

test("they stand beside the library's own, can hold a token, and stay within their monitor", () => {
  const stack = plainStack();
  const env = new TerraformVariable(stack, "env", {}).stringValue;
  new AccessMonitor(stack, "a", { ...BASE, alerts: { a: {} }, labels: { env } });
  new AccessMonitor(stack, "b", { ...BASE, alerts: { a: {} } });
  expect(all(jsonOf(stack), "google_monitoring_alert_policy").map((policy) => policy.user_labels)).toEqual([
    { ...MANAGED, env: "${var.env}" },
    MANAGED,
  ]);
});

describe("a rollout", () => {
  const rollout = (override) =>
    new AccessTransparencyRollout(newApp(), "r", {
      channels: BASE.channels,
      labels: { env: "prod", owner: "security", tier: "1" },
      waves: { all: ["acme-prod", "acme-dev"] },
      overrides: { "acme-dev": { labels: override } },
    });

  test("merges an override's labels by key", () => {
    const { stacks } = rollout({ env: "dev", tier: null });
    expect(labelsOfPolicy(stacks["acme-prod"])).toEqual({
      ...MANAGED,
      env: "prod",
      owner: "security",
      tier: "1",
    });
    expect(labelsOfPolicy(stacks["acme-dev"])).toEqual({ ...MANAGED, env: "dev", owner: "security" });
  });

  test("checks them too", () => {
    expect(errorOf(() => rollout({ teir: null }))).toContain("removes something that the policy lacks");
    expect(errorOf(() => rollout({ env: "Dev" }))).toContain('labels.env is "Dev"');
  });
});

const many = (count) => Object.fromEntries(Array.from({ length: count }, (_, index) => [`k${index}`, "v"]));

test.each([
  [{ Env: "a" }, "a label's key has 1 to 63"],
  [{ "1st": "a" }, "a label's key has 1 to 63"],
  [{ ["k".repeat(64)]: "a" }, "a label's key has 1 to 63"],
  [{ env: "a.b" }, "a label's value has at most 63"],
  [{ env: "v".repeat(64) }, "a label's value has at most 63"],
  [{ env: 1 }, "it must be text"],
  [{ "managed-by": "me" }, "the library sets this label itself"],
  [{ "access-transparency-team": "me" }, "the library sets this label itself"],
  [["env"], "it must be an object"],
  [many(61), "at most 60 labels"],
])("bad labels are refused (%#)", (bad, message) => {
  expect(errorOf(() => stackOf({ labels: bad }))).toContain(message);
});
