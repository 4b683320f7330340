import { CloudBackend, GcsBackend, LocalBackend, NamedCloudWorkspace, S3Backend } from "cdktf";
import { AccessTransparencyRollout } from "../../lib";
import { synthesize } from "../../lib/constructs/synthesize";
import { all, BASE, errorOf, newApp, policyOf, warningsOf } from "../support/stacks";

const waves = { canary: ["acme-dev"], rest: ["acme-prod", "projects/acme-data"] };
const rollout = (props = {}) =>
  new AccessTransparencyRollout(newApp(), "at", { channels: BASE.channels, waves, ...props });
const stacks = (props) => Object.fromEntries(synthesize(rollout(props)));

test("each project has an independent stack that does not depend on its wave", () => {
  expect(Object.keys(stacks())).toEqual(["at-acme-dev", "at-acme-prod", "at-acme-data"]);
  expect(Object.values(rollout().stacks).flatMap(({ dependencies }) => dependencies)).toEqual([]);
  expect(stacks({ waves: { first: ["acme-data", "acme-prod"], second: ["acme-dev"] } })).toEqual(stacks());
});

test("onlyWave builds one wave's stacks, as they always are", () => {
  expect(stacks({ onlyWave: "canary" })).toEqual({ "at-acme-dev": stacks()["at-acme-dev"] });
});

test("an override merges into one project and leaves the others alone", () => {
  const overrides = {
    "acme-prod": {
      alerts: { burst: { moreThan: 5 }, anyAccess: null },
      channels: { own: { email: "own@example.com" } },
    },
  };
  const { "at-acme-prod": changed, ...others } = stacks({ overrides });
  expect(policyOf(changed, "burst")).toMatchObject({
    severity: "ERROR",
    conditions: [{ condition_threshold: { threshold_value: 5 } }],
  });
  expect(policyOf(changed, "burst").notification_channels).toHaveLength(2);
  expect(all(changed, "google_monitoring_alert_policy")).toHaveLength(5);
  expect(stacks()).toMatchObject(others);
});

test("null in an override takes a key out of a rule, and a near miss of a rule's name is refused", () => {
  const withAlerts = (alerts) => stacks({ overrides: { "acme-dev": { alerts } } })["at-acme-dev"];
  expect(
    policyOf(withAlerts({ legalRequest: { immediate: true, per: null } }), "legalRequest").conditions[0],
  ).toHaveProperty("condition_matched_log");
  expect(errorOf(() => withAlerts({ brust: { moreThan: 5 } }))).toContain('Did you mean "burst"?');
});

test("configure gives each stack its backend", () => {
  const configure = (stack, project) => new GcsBackend(stack, { bucket: "state", prefix: project });
  expect(stacks({ configure })["at-acme-data"].terraform.backend).toEqual({
    gcs: { bucket: "state", prefix: "acme-data" },
  });
});

describe.each([
  ["Cloud Storage", (stack, id) => new GcsBackend(stack, { bucket: "state", prefix: `access/${id}` })],
  ["S3", (stack, id) => new S3Backend(stack, { bucket: "state", key: id, roleArn: stack.node.id })],
  [
    "a workspace",
    (stack, id) => new CloudBackend(stack, { organization: "acme", workspaces: new NamedCloudWorkspace(id) }),
  ],
  ["a file", (stack, id) => new LocalBackend(stack, { path: `../../../${id}.tfstate` })],
  [
    "an override",
    (stack, id) => stack.addOverride("terraform.backend", { gcs: { bucket: "state", prefix: id } }),
  ],
])("state in %s", (_, configure) => {
  test("is refused where two stacks share it, and only there", () => {
    expect(errorOf(() => stacks({ configure: (stack) => configure(stack, "all") }))).toContain(
      "at-acme-prod keeps its state in the same place as at-acme-dev",
    );
    expect(Object.keys(stacks({ configure }))).toHaveLength(3);
  });
});

test("a backend that is added after the constructor is checked too", () => {
  const built = rollout();
  for (const stack of Object.values(built.stacks)) new GcsBackend(stack, { bucket: "state" });
  expect(errorOf(() => synthesize(built))).toContain("in the same place");
});

test("a wave of one stack warns of a location without its project", () => {
  const warnings = (prefix) =>
    warningsOf(
      rollout({ onlyWave: "canary", configure: (stack) => new GcsBackend(stack, { bucket: "b", prefix }) }),
    );
  expect([warnings("access"), warnings("access/acme-dev")]).toEqual([
    [expect.stringContaining("without onlyWave")],
    [],
  ]);
});

test.each([
  [
    { waves: { a: ["acme-dev"], b: ["acme-dev"] } },
    "at: waves lists acme-dev in a and b. Keep it in one place.",
  ],
  [{ waves: { a: [] } }, "at: waves.a is [], but the list cannot be empty. Add a value, or remove the key."],
  [{ onlyWave: "canery" }, 'at: onlyWave is "canery", but there is no such wave. Did you mean "canary"?'],
  [{ overrides: { "acme-prd": {} } }, 'at: overrides.acme-prd is in no wave. Did you mean "acme-prod"?'],
  [
    { overrides: { "acme-dev": { alert: {} } } },
    'at: overrides.acme-dev.alert is not a known key. Did you mean "alerts"?',
  ],
  [
    { alerts: { a: { moreThan: -1 } } },
    "at: alerts.a.moreThan is -1, but it must be a whole number of 0 or more.",
  ],
  [
    { overrides: { "acme-dev": { alerts: { burst: { moreThan: -1 } } } } },
    "at: for acme-dev, alerts.burst.moreThan is -1, but it must be a whole number of 0 or more.",
  ],
])("refuses %j in one line", (props, message) => expect(errorOf(() => rollout(props))).toBe(message));
