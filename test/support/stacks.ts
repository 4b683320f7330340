import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { GoogleProvider } from "@cdktf/provider-google/lib/provider";
import { App, TerraformStack } from "cdktf";
import { AccessTransparencyMonitoring } from "../../lib";
import { synthesize } from "../../lib/constructs/synthesize";
import { scratch } from "./scratch";

export const BASE = { project: "acme-prod", channels: { security: { email: "security@example.com" } } };
export const ORG = { organization: "123456789012" };

let outdir;
export const newApp = () => new App({ outdir: (outdir ??= scratch()), stackTraces: false });

export const stackOf = (props = {}, id = "test") =>
  new AccessTransparencyMonitoring(newApp(), id, { ...BASE, ...props });

export function plainStack() {
  const stack = new TerraformStack(newApp(), "test");
  new GoogleProvider(stack, "google", { project: "acme-prod" });
  return stack;
}

export const jsonOf = (stack) => JSON.parse(JSON.stringify([...synthesize(stack).values()][0]));
export const synth = (props = {}) => jsonOf(stackOf(props));

export const all = (json, type) => Object.values(json.resource[type] ?? {});
export const byAddress = (json) =>
  Object.fromEntries(
    Object.entries(json.resource).flatMap(([type, named]) =>
      Object.entries(named).map(([name, body]) => [`${type}.${name}`, body]),
    ),
  );
export const addresses = (json) => Object.keys(byAddress(json)).sort();
export const policyOf = (json, key) =>
  all(json, "google_monitoring_alert_policy").find((policy) => policy.conditions[0].display_name === key);

export const warningsOf = (construct) =>
  construct.node
    .findAll()
    .flatMap((child) =>
      child.node.metadata.filter(({ type }) => type === "@cdktf/warn").map(({ data }) => data),
    );

export function errorOf(build) {
  try {
    build();
  } catch (error) {
    return error.message;
  }
  throw new Error("Nothing was thrown.");
}

const examples = join(__dirname, "../../examples");
export const EXAMPLES = readdirSync(examples)
  .filter((name) => name.endsWith(".ts"))
  .map((name) => name.slice(0, -3));

/** Runs an example and returns its cdktf.out. */
export function runExample(name, env = {}) {
  const out = scratch();
  const set = { CDKTF_OUTDIR: out, ...env };
  Object.assign(process.env, set);
  try {
    jest.isolateModules(() => jest.requireActual(join(examples, name)));
  } finally {
    for (const key of Object.keys(set)) delete process.env[key];
  }
  return out;
}

export const stackFiles = (out, name = "cdk.tf.json") =>
  readdirSync(join(out, "stacks")).map((stack) => readFileSync(join(out, "stacks", stack, name), "utf8"));
