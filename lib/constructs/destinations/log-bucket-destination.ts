import { ProjectIamMember } from "@cdktf/provider-google/lib/project-iam-member";
import { DESTINATIONS } from "../../google/destinations";
import type { AccessLogBucket } from "../access-log-bucket";
import { following } from "../adoption";
import type { Destination } from "./destination";

export function logBucketDestination(bucket: AccessLogBucket): Destination {
  const { project, ready } = bucket;
  const onlyThisBucket = following(
    bucket.bucket,
    () => `resource.name.endsWith("locations/${bucket.location}/buckets/${bucket.bucketId}")`,
  );
  return {
    kind: "logBucket",
    resource: bucket.bucket,
    project,
    ready,
    get uri() {
      return `logging.googleapis.com/${bucket.bucketName}`;
    },
    get names() {
      return { bucket: bucket.bucketName };
    },
    grant: (resources, { member, sinkName, count }) =>
      resources.add(ProjectIamMember, "bucket-writer", {
        project,
        role: DESTINATIONS.logBucket.writerRole,
        member,
        condition: { title: sinkName, expression: onlyThisBucket },
        count,
      }),
  };
}
