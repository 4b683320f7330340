import { knownStart, withoutPrefix, type Text } from "../util/text";
import { parseResourceName, ResourceName } from "./resource-name";

/** Each kind of a sink's destination: the service that leads its URI, and the role that the sink's writer needs. */
export const DESTINATIONS = {
  topic: { service: "pubsub.googleapis.com", writerRole: "roles/pubsub.publisher" },
  dataset: { service: "bigquery.googleapis.com", writerRole: "roles/bigquery.dataEditor" },
  storageBucket: { service: "storage.googleapis.com", writerRole: "roles/storage.objectCreator" },
  logBucket: { service: "logging.googleapis.com", writerRole: "roles/logging.bucketWriter" },
  project: { service: "logging.googleapis.com", writerRole: "roles/logging.logWriter" },
} as const;

export type DestinationKind = keyof typeof DESTINATIONS;

/** A sink's destination. `kind` is absent if the URI starts with no service that a sink can write to. */
export interface ParsedDestination {
  readonly kind?: DestinationKind;
  readonly name: ResourceName;
}

export function destinationUri(kind: DestinationKind, fullName: string): string {
  return `${DESTINATIONS[kind].service}/${fullName}`;
}

export function parseDestination(uri: Text): ParsedDestination {
  const kinds = Object.keys(DESTINATIONS) as DestinationKind[];
  const kind = kinds.find((candidate) => knownStart(uri).startsWith(destinationUri(candidate, "")));
  if (!kind) return { name: ResourceName.of("unreadable", uri) };

  const path = withoutPrefix(uri, destinationUri(kind, ""));
  if (kind === "storageBucket") return { kind, name: ResourceName.of(kind, path) };
  const name = parseResourceName(path);
  return { kind: kind === "logBucket" && name.kind === "project" ? "project" : kind, name };
}

/** A project's sink into one of its own log buckets has no writer, and needs no grant. */
export function hasWriter(source: ResourceName, { kind, name }: ParsedDestination): boolean {
  return kind !== "logBucket" || name.container !== source;
}

/** The table that a BigQuery sink creates for these entries. */
export const SINK_TABLE = "cloudaudit_googleapis_com_access_transparency";
