import { parseDestination } from "../google/destinations";
import { DAY } from "../util/time";
import { readFilter } from "./filter";
import type { Declared, DestinationKind, Metric, Sink, Store } from "./model";
import { Attributes, type Resource } from "./resource";

/** Reads a resource with `read`, and adds where it is declared and whether all that was read is known. */
export function declare<Fields>(
  resource: Resource,
  read: (attributes: Attributes) => Fields,
): Fields & Declared {
  const { stack, address, movedFrom, values } = resource;
  const attributes = new Attributes(values);
  const fields = read(attributes);
  attributes.number("count");
  const repeated = values.for_each === undefined ? undefined : "it has for_each, which only a plan expands";
  return { ...fields, stack, address, movedFrom, unknown: repeated ?? attributes.unknown };
}

/** `KIND/ID`, whether or not the id came with its prefix. */
export function parentName(kind: string, id: string): string {
  return `${kind}s/${id.replace(`${kind}s/`, "")}`;
}

export function projectIn(attributes: Attributes): string {
  return attributes.text("project").replace(/^projects\//, "");
}

/** The URI of something in a project that may be given by its id or its full name. */
export function uriOf(service: string, attributes: Attributes, collection: string, name: string): string {
  return `${service}.googleapis.com/${name.startsWith("projects/") ? name : `projects/${projectIn(attributes)}/${collection}/${name}`}`;
}

function kindOf(destination: string): DestinationKind | undefined {
  return parseDestination(destination).kind;
}

export function readSink(resource: Resource): Sink | undefined {
  const kind = /^google_logging_(project|folder|organization)_sink$/.exec(resource.type)?.[1];
  if (!kind) return undefined;
  return declare(resource, (sink) => ({
    name: sink.text("name"),
    parent: parentName(kind, sink.text(kind === "organization" ? "org_id" : kind)),
    includeChildren: sink.flag("include_children"),
    intercepts: sink.flag("intercept_children"),
    disabled: sink.flag("disabled"),
    filter: readFilter(sink.text("filter")),
    exclusions: sink
      .blocks("exclusions")
      .filter((exclusion) => !exclusion.flag("disabled"))
      .map((exclusion) => readFilter(exclusion.text("filter"))),
    destination: sink.text("destination"),
    kind: kindOf(sink.text("destination")),
    writer: sink.text("custom_writer_identity") || sink.text("writer_identity"),
  }));
}

export function readMetric(resource: Resource): Metric | undefined {
  if (resource.type !== "google_logging_metric") return undefined;
  // The descriptor does not bear on what is counted, so it may be unknown.
  const labels = new Attributes(resource.values).block("metric_descriptor")?.blocks("labels") ?? [];
  return declare(resource, (metric) => ({
    name: metric.text("name"),
    project: projectIn(metric),
    bucket: metric.text("bucket_name") ? `logging.googleapis.com/${metric.text("bucket_name")}` : undefined,
    disabled: metric.flag("disabled"),
    filter: readFilter(metric.text("filter")),
    extractors: metric.map("label_extractors"),
    descriptor: labels
      .map(
        (label) =>
          `${label.text("key")} ${label.text("value_type") || "STRING"} ${label.text("description")}`,
      )
      .sort()
      .join(),
  }));
}

type StoreFields = Pick<Store, "kind" | "uri"> & Partial<Store>;

const STORES: Readonly<Record<string, (store: Attributes) => StoreFields>> = {
  google_logging_project_bucket_config: (bucket) => ({
    kind: "logBucket",
    uri: uriOf("logging", bucket, `locations/${bucket.text("location")}/buckets`, bucket.text("bucket_id")),
    keptDays: bucket.number("retention_days") ?? 30,
    locked: bucket.flag("locked"),
  }),
  google_storage_bucket: (bucket) => {
    const retention = bucket.block("retention_policy");
    const deletions = bucket
      .blocks("lifecycle_rule")
      .filter((rule) => rule.block("action")?.text("type") === "Delete");
    const retainedDays = (retention?.number("retention_period") ?? 0) / DAY;
    return {
      kind: "storageBucket",
      uri: `storage.googleapis.com/${bucket.text("name")}`,
      keptDays: Math.max(
        retainedDays,
        Math.min(...deletions.map((rule) => rule.block("condition")?.number("age") || Infinity)),
      ),
      retainedDays,
      locked: retention?.flag("is_locked") ?? false,
    };
  },
  google_bigquery_dataset: (dataset) => ({
    kind: "dataset",
    uri: uriOf("bigquery", dataset, "datasets", dataset.text("dataset_id")),
    keptDays:
      (dataset.number("default_partition_expiration_ms") ||
        dataset.number("default_table_expiration_ms") ||
        Infinity) /
      1000 /
      DAY,
  }),
  google_pubsub_topic: (topic) => ({
    kind: "topic",
    uri: uriOf("pubsub", topic, "topics", topic.text("name")),
  }),
  google_pubsub_subscription: (subscription) => ({
    kind: "subscription",
    uri: uriOf("pubsub", subscription, "subscriptions", subscription.text("name")),
    topic: uriOf("pubsub", subscription, "topics", subscription.text("topic")),
    deadLetterTopic: subscription
      .blocks("dead_letter_policy")
      .map((policy) => `pubsub.googleapis.com/${policy.text("dead_letter_topic")}`)[0],
    keptDays: (subscription.number("message_retention_duration") ?? 7 * DAY) / DAY,
  }),
  google_cloudfunctions2_function: (handler) => ({
    kind: "function",
    uri: uriOf(
      "cloudfunctions",
      handler,
      `locations/${handler.text("location")}/functions`,
      handler.text("name"),
    ),
    topic: uriOf("pubsub", handler, "topics", handler.block("event_trigger")?.text("pubsub_topic") ?? ""),
  }),
};

export function readStore(resource: Resource): Store | undefined {
  const read = STORES[resource.type];
  return (
    read &&
    declare(resource, (store) => ({
      project: projectIn(store),
      location: store.text("location").toLowerCase(),
      keptDays: Infinity,
      retainedDays: 0,
      locked: false,
      protected: store.block("lifecycle")?.flag("prevent_destroy") ?? false,
      ...read(store),
    }))
  );
}
