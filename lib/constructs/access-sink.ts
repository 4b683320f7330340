import type { BigqueryDataset } from "@cdktf/provider-google/lib/bigquery-dataset";
import type { PubsubSubscription } from "@cdktf/provider-google/lib/pubsub-subscription";
import type { PubsubTopic } from "@cdktf/provider-google/lib/pubsub-topic";
import type { StorageBucket } from "@cdktf/provider-google/lib/storage-bucket";
import { Construct } from "constructs";
import { checkGrantQuotas } from "../policy/quotas";
import { anything } from "../policy/schemas";
import { checkSink, existingDestination, sinkShape, type Sink } from "../policy/sink";
import { checkWatch, parentName, scopeOf, type Watch } from "../policy/watch";
import { ACCESS_LOGS } from "../query/access-queries";
import { ALWAYS, and } from "../query/tree";
import { AccessLogBucket } from "./access-log-bucket";
import { BigQueryDestination } from "./destinations/bigquery-destination";
import type { Destination } from "./destinations/destination";
import { logBucketDestination } from "./destinations/log-bucket-destination";
import { PubsubDestination } from "./destinations/pubsub-destination";
import type { SinkFunction } from "./destinations/sink-function";
import { StorageDestination } from "./destinations/storage-destination";
import { addRoutes, type Route } from "./log-route";
import { claimGrant, defaultName } from "./names";
import { Resources } from "./resources";
import { partShape, validate, type PartProps } from "./validate";

/** The props of an `AccessSink`. */
export interface AccessSinkProps extends PartProps, Sink {
  /**
   * Whose entries are copied.
   *
   * @default the project's own
   */
  readonly watch?: Watch;
}

/** A copy of the entries: the destination, one sink for each source, and the writers' grants. Drills are left out. */
export class AccessSink extends Construct {
  readonly routes: readonly Route[];
  readonly topic?: PubsubTopic;
  readonly subscription?: PubsubSubscription;
  readonly function?: SinkFunction;
  readonly dataset?: BigqueryDataset;
  readonly storageBucket?: StorageBucket;
  readonly logBucket?: AccessLogBucket;

  private readonly destination: Destination;

  constructor(scope: Construct, id: string, props: AccessSinkProps) {
    super(scope, id);
    const options = validate(
      this,
      { ...partShape, ...sinkShape, watch: anything },
      props,
      (check, fields) => {
        const watched = checkWatch(check.at("watch"), fields.watch, fields.project);
        checkSink(check, props, fields, scopeOf(watched), fields.project);
        checkGrantQuotas(check.at("watch"), fields.project ?? "the project", watched.sources, [fields]);
        return watched;
      },
    );
    const {
      project,
      provider,
      dependsOn,
      name = defaultName(this, project),
      when = ALWAYS,
      derived: watched,
    } = options;
    const resources = new Resources(this, options);

    let destination: Destination;
    if (options.pubsub) {
      const pubsub = new PubsubDestination(resources, project, name, options.pubsub);
      this.topic = pubsub.resource;
      this.subscription = pubsub.subscription;
      this.function = pubsub.function;
      destination = pubsub;
    } else if (options.bigquery) {
      const bigquery = new BigQueryDestination(resources, project, name, options.bigquery);
      this.dataset = bigquery.resource;
      destination = bigquery;
    } else if (options.storage) {
      const storage = new StorageDestination(resources, project, name, options.storage);
      this.storageBucket = storage.resource;
      destination = storage;
    } else {
      this.logBucket = new AccessLogBucket(this, "log-bucket", {
        ...props.logBucket,
        project,
        name,
        provider,
        dependsOn,
      });
      destination = logBucketDestination(this.logBucket);
    }
    if (existingDestination(options) !== undefined && !this.logBucket) {
      for (const source of watched.sources)
        claimGrant(this, `Writing to ${destination.uri} from ${parentName(source)}`);
    }
    this.destination = destination;
    this.routes = addRoutes(resources, {
      name,
      description: "Exports Access Transparency entries",
      watched,
      destination,
      destinationCanChange: true,
      query: and(ACCESS_LOGS, when),
    });
  }

  /** The sinks' destination, such as `pubsub.googleapis.com/projects/…`. */
  get destinationUri(): string {
    return this.destination.uri;
  }

  /** What a consumer needs: `topic`, `subscription`, `dead_letters`, `function`, `dataset` or `bucket`. */
  get names(): Readonly<Record<string, string>> {
    return this.destination.names;
  }
}
