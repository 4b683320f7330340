import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { file, scratch } from "./scratch";

// Real Terraform evaluates a stack offline: each resource becomes a built-in terraform_data whose input
// holds its arguments, with placeholders for what Google would compute.

const env = { ...process.env, CHECKPOINT_DISABLE: "1", TF_IN_AUTOMATION: "1" };
const installed = spawnSync("terraform", ["version"], { env }).status === 0;
if (!installed && process.env.REQUIRE_TERRAFORM)
  throw new Error("REQUIRE_TERRAFORM is set, but terraform is not on the PATH.");
if (!installed)
  process.stderr.write("\n!!! SKIPPING THE TERRAFORM TESTS: terraform is not on the PATH. !!!\n\n");

export const describeWithTerraform = installed ? describe : describe.skip;

const terraform = (cwd, ...args) =>
  execFileSync("terraform", args, { cwd, env, encoding: "utf8", maxBuffer: 1 << 28, stdio: "pipe" });

function computed(type, name) {
  const id = name.slice(-8);
  if (type.endsWith("_sink"))
    return { writer_identity: `serviceAccount:writer-${id}@gcp-sa-logging.iam.gserviceaccount.com` };
  return {
    google_monitoring_notification_channel: { name: `projects/p/notificationChannels/${id}` },
    google_monitoring_alert_policy: { name: `projects/p/alertPolicies/${id}` },
    google_service_account: { email: `${id}@p.iam.gserviceaccount.com` },
    google_project: { number: "1234" },
    google_logging_project_settings: {
      kms_service_account_id: "cmek@gcp-sa-logging.iam.gserviceaccount.com",
    },
  }[type];
}

const REFERENCE = /(?:data\.)?\b(google_\w+|time_sleep)\.([\w-]+_[0-9A-F]{8}|own\w*)(\.\w+)?/g;
const redirect = (text) =>
  text.replace(
    REFERENCE,
    (_, type, name, attribute) => `terraform_data.${type}__${name}${attribute ? `.output${attribute}` : ""}`,
  );

function standIns(json) {
  const resources = [json.resource, json.data].flatMap((section) =>
    Object.entries(section ?? {}).flatMap(([type, named]) =>
      Object.entries(named).map(
        ([name, { "//": comment, provider, depends_on, lifecycle, count, ...args }]) => [
          `${type}__${name}`,
          {
            input: { id: `id-${name.slice(-8)}`, ...computed(type, name), ...args },
            depends_on,
            lifecycle,
            count,
          },
        ],
      ),
    ),
  );
  return redirect(
    JSON.stringify({
      resource: { terraform_data: Object.fromEntries(resources) },
      variable: json.variable,
      output: json.output,
    }),
  );
}

/** The same for HCL, line by line, so that Terraform reads each string exactly as the renderer wrote it. */
function standInsForHcl(hcl) {
  let block = 0;
  return hcl
    .split(/^(?=(?:resource|data|output|variable|provider) ")/m)
    .filter((part) => /^(resource|data|output|variable)/.test(part))
    .map((part) => {
      const [head, type, name] = /^(?:resource|data) "(\w+)" "([\w-]+)" \{/.exec(part) ?? [];
      if (!head) return redirect(part);
      const meta = [];
      const body = part
        .slice(head.length, part.lastIndexOf("}"))
        .replace(
          /^(depends_on = \[[^\]]*\]|lifecycle \{[^}]*\}|count = .*)/gm,
          (found) => (meta.push(found), ""),
        )
        .replace(/^(\w+) \{$/gm, (_, key) => `${key}__block${String(block++).padStart(5, "0")} = {`);
      const known = JSON.stringify({ id: `id-${name.slice(-8)}`, ...computed(type, name) });
      return `resource "terraform_data" "${type}__${name}" {\n${redirect(`input = merge(${known}, {${body}})\n${meta.join("\n")}`)}\n}`;
    })
    .join("\n");
}

/** Applies a configuration, given as JSON or as HCL text, and returns the values that Google would receive. */
export function evaluate(config, { variables = {}, folder = scratch() } = {}) {
  if (typeof config === "string") {
    terraform(join(file(config, "cdk.tf"), ".."), "fmt", "-write=false");
    file(standInsForHcl(config), "main.tf", folder);
  } else {
    file(standIns(config), "main.tf.json", folder);
  }
  file(variables, "terraform.tfvars.json", folder);
  const log = terraform(folder, "apply", "-auto-approve", "-input=false", "-json", "-parallelism=1");
  const state = JSON.parse(readFileSync(join(folder, "terraform.tfstate"), "utf8"));
  const original = (address) => address.replace("terraform_data.", "").replace("__", ".");
  const resources = state.resources.flatMap(({ name, instances }) =>
    instances.map(({ attributes, dependencies = [] }) => ({
      address: original(name),
      type: name.split("__")[0],
      values: attributes.input.value,
      after: dependencies.map(original),
    })),
  );
  return {
    resources,
    of: (type) => resources.filter((resource) => resource.type === type).map(({ values }) => values),
    outputs: Object.fromEntries(Object.entries(state.outputs).map(([name, { value }]) => [name, value])),
    /** What the apply did, in order, as `ACTION ADDRESS`. */
    steps: log
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line))
      .filter(({ type }) => type === "apply_complete")
      .map(({ hook }) => `${hook.action} ${original(hook.resource.addr)}`),
  };
}

/** Values with each block as a list, which is how state has them and what JSON and HCL can be compared by. */
export function withListedBlocks(value) {
  if (Array.isArray(value)) return value.flatMap(withListedBlocks);
  if (typeof value !== "object" || value === null) return value;
  const object = {};
  for (const [written, item] of Object.entries(value)) {
    const key = written.replace(/__block\d+$/, "");
    object[key] =
      key === written ? withListedBlocks(item) : [...(object[key] ?? []), ...withListedBlocks(item)];
  }
  return [object];
}
