import { DESTINATIONS, type DestinationKind } from "./destinations";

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

/** What a custom role has to hold to stand in for a writer's. */
export const WRITER_PERMISSIONS: Readonly<Record<DestinationKind, readonly string[]>> = {
  topic: ["pubsub.topics.publish"],
  dataset: ["bigquery.tables.create", "bigquery.tables.updateData"],
  storageBucket: ["storage.objects.create"],
  logBucket: ["logging.buckets.write"],
  project: ["logging.logEntries.route"],
};

/** Whether one of Google's own roles lets a sink write to this kind of destination. */
export function isWriterRole(role: string, kind: DestinationKind): boolean {
  return (
    role === DESTINATIONS[kind].writerRole || BASIC_ROLES.includes(role) || BROADER_ROLES[kind].includes(role)
  );
}
