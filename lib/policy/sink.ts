import type { Query } from "../query/tree";
import { DAY } from "../util/time";
import { formatNumber } from "../util/words";
import { checkMatch } from "./check-match";
import type { Checked, Checker } from "./checker";
import { isForeign, location, projectId, resourceName } from "./identifiers";
import { LIMITS } from "../google/limits";
import { checkLogBucket, logBucketShape, refuseBesideExisting, type LogBucketOptions } from "./log-bucket";
import { match, type Match } from "./match";
import { pubsubOptions, type PubsubOptions } from "./pubsub";
import { flag, object, textLike, where, wholeNumber } from "./schemas";

/** A copy of the entries. Give exactly one destination. */
export interface Sink {
  readonly pubsub?: PubsubOptions;
  readonly bigquery?: BigQueryOptions;
  readonly storage?: StorageOptions;
  readonly logBucket?: LogBucketOptions;
  /**
   * Which entries are copied.
   *
   * @default every entry
   */
  readonly when?: Match;
}

/** A BigQuery dataset, in which the sink writes a partitioned table. */
export interface BigQueryOptions {
  /**
   * A dataset that is managed elsewhere, as `projects/PROJECT/datasets/DATASET`.
   *
   * @default a dataset is created
   */
  readonly existing?: string;
  /** @default "US" */
  readonly location?: string;
  /**
   * The age at which a partition is deleted.
   *
   * @default kept for good
   */
  readonly retentionDays?: number;
}

/** A Cloud Storage bucket, with uniform access and public access prevented. */
export interface StorageOptions {
  /**
   * The name of a bucket that is managed elsewhere.
   *
   * @default a bucket is created
   */
  readonly existing?: string;
  /**
   * The project that owns the existing bucket, which its name does not tell.
   *
   * @default the monitoring project
   */
  readonly project?: string;
  /** @default "US" */
  readonly location?: string;
  /**
   * For how long nobody can delete or replace a file. Nothing is deleted afterwards. At most 24,855.
   *
   * @default no retention policy
   */
  readonly retentionDays?: number;
  /**
   * Locks the retention policy, which cannot be undone.
   *
   * @default false
   */
  readonly locked?: boolean;
}

const MOST_STORAGE_DAYS = Math.floor(LIMITS.storageRetentionSeconds / DAY);

const storageRetentionDays = where(
  wholeNumber(1),
  (days) =>
    days > MOST_STORAGE_DAYS &&
    `the Google provider allows a retention period of at most ${formatNumber(LIMITS.storageRetentionSeconds)} seconds. Use ${formatNumber(MOST_STORAGE_DAYS)} days or fewer.`,
);

const destinations = {
  pubsub: pubsubOptions.optional(),
  bigquery: object({
    existing: resourceName("projects/PROJECT/datasets/DATASET").optional(),
    location: location.optional(),
    retentionDays: wholeNumber(1, 10_000).optional(),
  }).optional(),
  storage: object({
    existing: textLike(/^(gs:\/\/)?[a-z0-9][a-z0-9._-]{1,220}[a-z0-9]\/?$/, "a bucket's name")
      .transform((name) => name.replace(/^gs:\/\/|\/$/g, ""))
      .optional(),
    project: projectId.optional(),
    location: location.optional(),
    retentionDays: storageRetentionDays.optional(),
    locked: flag,
  }).optional(),
  logBucket: object(logBucketShape).optional(),
};

export const sinkShape = { ...destinations, when: match.optional() };
export type CheckedSink = Checked<typeof sinkShape>;

export function checkSink(
  check: Checker,
  input: unknown,
  sink: CheckedSink,
  scope: Query,
  project = "",
): void {
  const { pubsub, bigquery, storage, logBucket, when } = sink;
  check.oneOf(Object.keys(destinations), input);
  checkMatch(check.at("when"), when, scope);
  if (logBucket) checkLogBucket(check.part("logBucket"), logBucket);
  refuseBesideExisting(check.at("bigquery"), bigquery, ["location", "retentionDays"]);
  refuseBesideExisting(check.at("storage"), storage, ["location", "retentionDays", "locked"]);
  if (pubsub?.function && isForeign(pubsub.existing, project)) {
    check
      .at("pubsub", "existing")
      .refuse(
        pubsub.existing,
        `a function can be triggered only by a topic of its own project. Use a topic in ${project}.`,
      );
  }
  if (storage?.project && !storage.existing) {
    check
      .at("storage", "project")
      .refuse(
        storage.project,
        "a new bucket is created in the monitoring project. Remove it, or set existing.",
      );
  }
  if (storage?.locked && storage.retentionDays === undefined) {
    check.at("storage", "locked").refuse(true, "there is no retention to lock. Set retentionDays.");
  }
}

/** The destination that a sink names instead of creating it. */
export function existingDestination(sink: CheckedSink): string | undefined {
  return (sink.pubsub ?? sink.bigquery ?? sink.storage ?? sink.logBucket)?.existing;
}
