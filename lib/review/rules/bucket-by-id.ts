import type { Metric } from "../../deployment/model";

export interface BucketById {
  readonly id: "bucket-by-id";
}

const BUCKET_ID = /^\$\{\s*google_logging_project_bucket_config\.[\w-]+(\[[^\]]+\])?\.(id|name)\s*\}$/;

/** A bucket's `id` can hold the project's number, and a metric on such a name has been seen to count nothing. */
export function bucketById({ resource }: Metric): BucketById[] {
  const written = resource.written?.bucket_name;
  return typeof written === "string" && BUCKET_ID.test(written) ? [{ id: "bucket-by-id" }] : [];
}
