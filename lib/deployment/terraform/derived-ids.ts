import { concat, withoutPrefix, type Text } from "../../util/text";

type Derivation = (argument: (key: string) => Text) => Text;

function inProject(collection: string, key: string): Derivation {
  return (argument) =>
    concat("projects/", withoutPrefix(argument("project"), "projects/"), `/${collection}/`, argument(key));
}

/** The ids that the provider makes from a resource's own arguments, and that are therefore known before apply. */
const DERIVATIONS: Readonly<Record<string, Derivation>> = {
  google_logging_metric: (argument) => argument("name"),
  google_storage_bucket: (argument) => argument("name"),
  google_pubsub_topic: inProject("topics", "name"),
  google_pubsub_subscription: inProject("subscriptions", "name"),
  google_bigquery_dataset: inProject("datasets", "dataset_id"),
  google_logging_project_bucket_config: (argument) =>
    concat(inProject("locations", "location")(argument), "/buckets/", argument("bucket_id")),
};

export function deriveId(type: string, argument: (key: string) => Text): Text | undefined {
  return DERIVATIONS[type]?.(argument);
}
