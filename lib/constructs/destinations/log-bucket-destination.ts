import { ProjectIamMember } from "@cdktf/provider-google/lib/project-iam-member";
import { WRITER_ROLES } from "../../log/monitoring";
import type { AccessLogBucket } from "../access-log-bucket";
import type { Destination } from "./destination";

export function logBucketDestination({
  project,
  bucketName,
  location,
  bucketId,
  ready,
}: AccessLogBucket): Destination {
  return {
    kind: "logBucket",
    uri: `logging.googleapis.com/${bucketName}`,
    project,
    ready,
    names: { bucket: bucketName },
    grant: (resources, { member, sinkName, count }) =>
      resources.add(ProjectIamMember, "bucket-writer", {
        project,
        role: WRITER_ROLES.logBucket,
        member,
        condition: {
          title: sinkName,
          expression: `resource.name.endsWith("locations/${location}/buckets/${bucketId}")`,
        },
        count,
      }),
  };
}
