import { GOOGLE_RETENTION_DAYS } from "../google/monitoring";
import { isObject } from "../util/collections";
import { listOf } from "../util/words";
import type { Checked, Checker } from "./checker";
import { location, resourceName } from "./identifiers";
import { LIMITS } from "../google/limits";
import { flag, orToken, where, wholeNumber } from "./schemas";
import { hasToken } from "./tokens";

/** A Cloud Logging bucket. */
export interface LogBucketOptions {
  /**
   * A bucket that is managed elsewhere, as `projects/PROJECT/locations/LOCATION/buckets/BUCKET`.
   * It takes none of the other options.
   *
   * @default a bucket is created
   */
  readonly existing?: string;
  /**
   * Where entries are stored. A bucket cannot move.
   *
   * @default "global"
   */
  readonly location?: string;
  /** @default 400, as in Google's own `_Required` bucket */
  readonly retentionDays?: number;
  /**
   * Locks the bucket, which cannot be undone: it can then be neither changed nor deleted while it holds entries.
   *
   * @default false
   */
  readonly locked?: boolean;
  /**
   * Turns on Log Analytics, which cannot be undone, and links a BigQuery dataset.
   *
   * @default false
   */
  readonly analytics?: boolean;
  /**
   * A Cloud KMS key in the bucket's location, by its full name. It can be set only at creation.
   *
   * @default Google's own encryption
   */
  readonly kmsKey?: string;
  /**
   * Makes Terraform refuse a plan that destroys or replaces the bucket.
   *
   * @default true
   */
  readonly deletionProtection?: boolean;
}

export const logBucketShape = {
  existing: where(resourceName("projects/PROJECT/locations/LOCATION/buckets/BUCKET"), (name) => {
    if (!/^projects\/[^/]+\/locations\/[^/]+\/buckets\/[^/]+$/.test(name))
      return "its parts are needed at synth time. Write the name out, with tokens for single parts.";
    if (/^projects\/\d+\//.test(name))
      return "a metric on a bucket that is named by project number stays empty. Use the project's id.";
    return name.endsWith("/_Required") && "no sink can write to _Required. Use a bucket of your own.";
  }).optional(),
  location: location.transform((value) => (hasToken(value) ? value : value.toLowerCase())).optional(),
  retentionDays: orToken(wholeNumber(1, LIMITS.bucketRetentionDays)).optional(),
  locked: flag,
  analytics: flag,
  kmsKey: resourceName("projects/PROJECT/locations/LOCATION/keyRings/RING/cryptoKeys/KEY").optional(),
  deletionProtection: flag,
};

export function checkLogBucket(check: Checker, bucket: Checked<typeof logBucketShape>): void {
  refuseBesideExisting(check, bucket, Object.keys(logBucketShape));
  const { location = "global", kmsKey, locked, analytics, retentionDays = GOOGLE_RETENTION_DAYS } = bucket;
  const keyLocation = kmsKey?.split("/")[3] ?? location;
  if (kmsKey && location === "global") {
    check.at("kmsKey").fault("cannot encrypt a global bucket. Set location to the key's region.");
  } else if (
    !hasToken(location + keyLocation) &&
    keyLocation !== location &&
    `${location}/${keyLocation}` !== "eu/europe"
  ) {
    check.at("kmsKey").refuse(kmsKey, `the key must be in the bucket's location. Use a key in ${location}.`);
  }
  if (locked && analytics) {
    check.warn(
      "is locked and has analytics. A locked bucket cannot be upgraded, so deploy analytics first and lock in a later deploy.",
    );
  }
  if (!hasToken(retentionDays) && retentionDays < GOOGLE_RETENTION_DAYS) {
    check
      .at("retentionDays")
      .warn(`is less than the ${GOOGLE_RETENTION_DAYS} days for which Google keeps these entries.`);
  }
}

/** Settings of a resource that we do not manage would be dropped without a word. */
export function refuseBesideExisting(check: Checker, options: unknown, keys: readonly string[]): void {
  if (!isObject(options) || options.existing === undefined) return;
  const given = keys.filter((key) => key !== "existing" && options[key] !== undefined);
  if (given.length > 0)
    check.fault(
      `sets ${listOf(given)}, but an existing resource is left as it is. Remove either those or existing.`,
    );
}
