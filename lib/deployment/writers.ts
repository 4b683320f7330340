import { DESTINATIONS, hasWriter, type DestinationKind } from "../google/destinations";
import type { ResourceName } from "../google/resource-name";
import { groupBy } from "../util/collections";
import { isUnknown, type Text } from "../util/text";
import type { Deployment, Grant, Sink } from "./model";
import { withoutFirstIndex } from "./terraform/resource";

/** The roles that include a writer's, by the kind of destination. */
const BROADER_ROLES: Readonly<Record<DestinationKind, readonly string[]>> = {
  topic: ["roles/pubsub.admin", "roles/pubsub.editor"],
  dataset: ["roles/bigquery.admin", "roles/bigquery.dataOwner"],
  storageBucket: [
    "roles/storage.admin",
    "roles/storage.objectAdmin",
    "roles/storage.objectUser",
    "roles/storage.legacyBucketWriter",
    "roles/storage.legacyBucketOwner",
  ],
  logBucket: ["roles/logging.admin"],
  project: ["roles/logging.admin"],
};
const BASIC_ROLES = ["roles/owner", "roles/editor"];

/** Whose grant it is: the writer's of one source, who is the same for all its sinks, or possibly any writer's. */
type Grantee = ResourceName | "any writer";

/** Tells whether a sink's writer may write to its destination. */
export class Writers {
  private readonly sourcesByAddress = new Map<string, ResourceName>();
  private readonly sourcesByWriter = new Map<Text, ResourceName>();
  private readonly grantsByGrantee: Map<Grantee | undefined, Grant[]>;
  private readonly projectsOfStores: Map<ResourceName, ResourceName>;

  constructor({ sinks, grants, stores }: Deployment) {
    for (const { resource, writer, source } of sinks) {
      this.sourcesByAddress.set(`${resource.stack} ${withoutFirstIndex(resource.address)}`, source);
      if (writer && "id" in writer) this.sourcesByWriter.set(writer.id, source);
    }
    this.grantsByGrantee = groupBy(grants, (grant) => this.granteeOf(grant));
    this.projectsOfStores = new Map(stores.map(({ name, project }) => [name, project]));
  }

  isGranted(sink: Sink): boolean {
    const { source, destination, destinationKind: kind } = sink;
    if (!kind || !hasWriter(source, { kind, name: destination })) return true;
    const grants = [source, "any writer" as const].flatMap(
      (grantee) => this.grantsByGrantee.get(grantee) ?? [],
    );
    return grants.some((grant) => canWrite(grant.role, kind) && this.reaches(grant, destination));
  }

  /** The source whose sinks a grant's principal writes for, if it is known to. */
  sourceOf({ principal, resource }: Grant): ResourceName | undefined {
    if (principal.kind === "sinkWriter")
      return this.sourcesByAddress.get(`${resource.stack} ${withoutFirstIndex(principal.sink)}`);
    return "id" in principal ? this.sourcesByWriter.get(principal.id) : undefined;
  }

  private granteeOf(grant: Grant): Grantee | undefined {
    return this.sourceOf(grant) ?? (this.couldBeWriter(grant) ? "any writer" : undefined);
  }

  private couldBeWriter({ principal }: Grant): boolean {
    const { member } = principal;
    if (principal.kind === "serviceAgent")
      return principal.service === "logging" && (isUnknown(member) || this.sourcesByWriter.size === 0);
    if (principal.kind === "user" || principal.kind === "domain" || !isUnknown(member)) return false;
    // A variable or a module's output can hold anything, but a service account's own address is no writer.
    return member.references.every(({ attribute }) => attribute !== "email" && attribute !== "member");
  }

  private reaches({ target, condition }: Grant, destination: ResourceName): boolean {
    if (condition.kind === "bucket" && destination.id !== condition.bucketId) return false;
    if (target === destination) return true;
    const project = destination.container ?? this.projectsOfStores.get(destination);
    // What lies in a folder or organization is not known, so a grant there may reach anything.
    if (target.isContainer && (target.kind !== "project" || !project || target === project)) return true;
    const isComparable =
      [destination.kind, "project", "unreadable"].includes(target.kind) || destination.kind === "unreadable";
    return isComparable && (!target.isKnown || !destination.isKnown);
  }
}

function canWrite(role: Text, kind: DestinationKind): boolean {
  if (isUnknown(role)) return true;
  return (
    role === DESTINATIONS[kind].writerRole || BASIC_ROLES.includes(role) || BROADER_ROLES[kind].includes(role)
  );
}
