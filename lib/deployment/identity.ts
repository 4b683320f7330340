import { ResourceName } from "../google/resource-name";
import { structureKey } from "../util/structure";
import { printText } from "../util/text";
import type { Deployment, Grant } from "./model";
import { bucketOfView } from "./resources/grants";
import { projectOf } from "./resources/names";
import { Attributes } from "./terraform/attributes";
import type { Resource } from "./terraform/resource";
import { Writers } from "./writers";

/** What a resource is in Google Cloud: its name, or for a grant or a setting, which has none, a key. */
export type Identity = ResourceName | string;

/**
 * The identity of each resource, whatever its address. Two resources with one identity are one thing in Google
 * Cloud. Those that Google numbers itself, such as alert policies, have none.
 */
export function identitiesOf(deployment: Deployment): Map<Resource, Identity> {
  const { resources, sinks, stores, metrics, enrolments, grants } = deployment;
  const identities = new Map<Resource, Identity>();
  for (const { resource, name } of [...sinks, ...stores, ...metrics]) identities.set(resource, name);
  for (const { resource, container } of enrolments)
    identities.set(resource, structureKey(["enrolment", container]));
  for (const resource of resources) {
    const name = nameOfUnmodelled(resource);
    if (name) identities.set(resource, name);
  }
  const writers = new Writers(deployment);
  for (const grant of grants.filter(({ resource }) => resource.type.endsWith("_iam_member")))
    identities.set(grant.resource, grantIdentity(grant, writers));
  return identities;
}

function grantIdentity(grant: Grant, writers: Writers): string {
  // All sinks of one source share a writer, so which of them a grant refers to makes no difference.
  const grantee = writers.sourceOf(grant) ?? printText(grant.principal.member).toLowerCase();
  return structureKey([grant.target, grant.view, grant.role, grantee, grant.conditionTitle, grant.condition]);
}

function nameOfUnmodelled({ type, values }: Resource): ResourceName | undefined {
  const attributes = new Attributes(values);
  switch (type) {
    case "google_logging_log_view":
      return ResourceName.of("logView", attributes.text("name"), bucketOfView(attributes));
    case "google_logging_linked_dataset":
      return ResourceName.of("link", attributes.text("link_id"), bucketOfView(attributes));
    case "google_service_account":
      return ResourceName.of("serviceAccount", attributes.text("account_id"), projectOf(attributes));
    default:
      return undefined;
  }
}
