import type { Grant, Store } from "../deployment/model";
import type { Monitoring } from "../deployment/monitoring";
import { shown } from "../deployment/unknown";
import { parentOf } from "../log/log-names";
import { unique } from "../util/collections";

// Where these entries are held, and who can get at them there.

const LOG_READERS = /^roles\/(owner|editor|viewer|logging\.(admin|viewer|privateLogViewer|viewAccessor))$/;
const STORE_READERS =
  /^push delivery$|^roles\/(logging\.viewAccessor|pubsub\.(subscriber|editor|admin)|bigquery\.(data\w+|admin)|storage\.(admin|object(Viewer|User|Admin)|legacyObject\w+))$/;

export interface Holdings {
  /** The destinations of the sinks, by URI. */
  readonly destinations: readonly string[];
  /** Those that the deployment declares, with the subscriptions and functions behind them. */
  readonly stores: readonly Store[];
  /** Every parent and store that holds entries. */
  readonly places: ReadonlySet<string>;
  /** All grants on those places. */
  readonly grants: readonly Grant[];
  /** The grants that let someone other than a sink's writer or a service agent read. */
  readonly readers: readonly Grant[];
  /** The grants that let someone approve Google's requests. */
  readonly approvers: readonly Grant[];
}

export function holdingsOf({ sinks, alerts, metrics, deployment }: Monitoring): Holdings {
  const destinations = unique(sinks.map(({ destination }) => destination));
  const targets = new Set(destinations);
  for (const { topic, deadLetterTopic } of deployment.stores)
    if (topic && deadLetterTopic && targets.has(topic)) targets.add(deadLetterTopic);
  const stores = deployment.stores.filter(({ uri, topic }) => targets.has(topic ?? uri));
  const places = new Set([
    ...destinations,
    ...stores.map(({ uri }) => uri),
    ...sinks.flatMap(({ parent, kind, destination }) => [
      parent,
      ...(kind === "logBucket" ? [projectOfUri(destination)] : []),
    ]),
    ...[...alerts, ...metrics].map(({ project }) => `projects/${project}`),
  ]);
  const grants = deployment.grants.filter(({ target }) => places.has(target));
  const writers = new Set(sinks.map(({ writer }) => writer));
  const readers = grants.filter(({ target, role, member }) => {
    const isAgent = writers.has(member) || isServiceAgent(member);
    return !isAgent && (isParent(target) ? LOG_READERS : STORE_READERS).test(role);
  });
  const approvers = grants.filter(({ role }) => role === "roles/accessapproval.approver");
  return { destinations, stores, places, grants, readers, approvers };
}

/** Whether a member is one of Google's own accounts, such as a sink's writer. */
export function isServiceAgent(member: string): boolean {
  return /writer_identity|@gcp-sa-/.test(member);
}

export function isParent(target: string): boolean {
  return !target.includes(".googleapis.com/");
}

/** `projects/ID` of a URI that holds one. */
export function projectOfUri(uri: string): string {
  return parentOf(uri.slice(uri.indexOf("/") + 1));
}

const NOUNS: Readonly<Record<string, string>> = {
  topics: "the topic",
  subscriptions: "the subscription",
  datasets: "the BigQuery dataset",
  buckets: "the log bucket",
  functions: "the function",
  projects: "the project",
  folders: "the folder",
  organizations: "the organization",
};

/** A parent or URI in words: `the topic siem`. */
export function placeName(place: string): string {
  const [id, collection = ""] = shown(place).split("/").reverse();
  const noun = place.startsWith("storage.") ? "the Cloud Storage bucket" : NOUNS[collection];
  return noun ? `${noun} ${id}` : shown(place);
}

/** The end of a grant in milliseconds, if its condition is just that. */
export function expiryOf({ condition }: Grant): number | undefined {
  if (condition === "") return Infinity;
  const time = Date.parse(
    /^request\.time\s*<=?\s*timestamp\(["']([^"']+)["']\)$/.exec(condition.trim())?.[1] ?? "",
  );
  return Number.isNaN(time) ? undefined : time;
}
