import { asList, isObject } from "../util/collections";

/** The settings that say where Terraform's backends keep a state. The others say how to get at it. */
const LOCATION_KEYS = [
  "address",
  "bucket",
  "conn_str",
  "container_name",
  "hostname",
  "key",
  "namespace",
  "organization",
  "path",
  "prefix",
  "schema_name",
  "secret_suffix",
  "storage_account_name",
  "workspace_key_prefix",
  "workspaces",
];

/**
 * Text that is equal for two `terraform` blocks exactly when they keep their state in one place, or `undefined`
 * if the block has no backend. It can hold a database's password, so it is never printed.
 *
 * @param localPath makes the path of a local state file comparable
 */
export function stateLocation(
  terraform: Readonly<Record<string, unknown>>,
  localPath: (path: string) => string,
): string | undefined {
  const backends = isObject(terraform.backend) ? terraform.backend : { cloud: terraform.cloud };
  const [type, block] = Object.entries(backends)[0] ?? [];
  const [settings] = asList(block);
  if (!isObject(settings)) return undefined;
  if (type === "local")
    return `local ${localPath(typeof settings.path === "string" ? settings.path : "terraform.tfstate")}`;
  const values = LOCATION_KEYS.map((key) => settings[key]).map((value) =>
    typeof value === "string" ? value.replace(/\/+$/, "") : value,
  );
  return `${type} ${JSON.stringify(values)}`;
}
