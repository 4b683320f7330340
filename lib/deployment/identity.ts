import { grantTarget } from "./iam-resources";
import { readSink, readStore } from "./logging-resources";
import type { Deployment } from "./model";
import { Attributes, type Resource } from "./resource";
import { unknown } from "./unknown";

/** The arguments that make up the name of each kind of resource that is neither a sink, a store nor a grant. */
const NAMING_ARGUMENTS: Readonly<Record<string, readonly string[]>> = {
  google_logging_metric: ["project", "name"],
  google_logging_log_view: ["bucket", "name"],
  google_logging_linked_dataset: ["bucket", "link_id"],
  google_service_account: ["project", "account_id"],
  google_project_access_approval_settings: ["project_id"],
  google_folder_access_approval_settings: ["folder_id"],
  google_organization_access_approval_settings: ["organization_id"],
};

/**
 * What each resource is in Google Cloud, whatever its address. Two resources with one identity are one thing there.
 * Resources that Google numbers itself, such as alert policies, have none.
 */
export function identitiesOf({ resources, sinks }: Deployment): Map<Resource, string> {
  // All sinks of one parent share a writer.
  const writers = new Map<string, string>();
  for (const { stack, address, writer, parent } of sinks)
    writers.set(`${stack} ${writer || unknown(`${address}.writer_identity`)}`, `the writer of ${parent}`);

  const identities = new Map<Resource, string>();
  for (const resource of resources) {
    const identity = grantIdentity(resource, writers) ?? namedIdentity(resource);
    if (identity !== undefined) identities.set(resource, identity);
  }
  return identities;
}

function grantIdentity(resource: Resource, writers: ReadonlyMap<string, string>): string | undefined {
  const target = resource.type.endsWith("_iam_member") ? grantTarget(resource) : undefined;
  if (target === undefined) return undefined;
  const grant = new Attributes(resource.values);
  const condition = grant.block("condition");
  const member =
    writers.get(`${resource.stack} ${grant.text("member")}`) ?? grant.text("member").toLowerCase();
  const view = resource.type === "google_logging_log_view_iam_member" ? grant.text("name") : "";
  return JSON.stringify([
    target,
    view,
    grant.text("role"),
    member,
    condition?.text("title"),
    condition?.text("expression"),
  ]);
}

function namedIdentity(resource: Resource): string | undefined {
  const sink = readSink(resource);
  if (sink) return `${sink.parent}/sinks/${sink.name}`;
  const attributes = new Attributes(resource.values);
  const parts = NAMING_ARGUMENTS[resource.type]?.map((key) => attributes.text(key));
  return parts ? JSON.stringify([resource.type, ...parts]) : readStore(resource)?.uri;
}
