import { StorageBucket, type StorageBucketConfig } from "@cdktf/provider-google/lib/storage-bucket";
import { StorageBucketIamMember } from "@cdktf/provider-google/lib/storage-bucket-iam-member";
import type { ITerraformDependable } from "cdktf";
import { WRITER_ROLES } from "../../log/monitoring";
import type { StorageOptions } from "../../policy/sink";
import { hasToken } from "../../policy/tokens";
import { DAY } from "../../util/time";
import { shortName } from "../names";
import type { Resources } from "../resources";
import type { Destination, Writer } from "./destination";

/** Bucket names are global, so each starts with the project's id, less the domain that an old id can have. */
export function privateBucket(project: string, name: string, location: string): StorageBucketConfig {
  return {
    project,
    name: `${hasToken(project) ? project : project.replace(/^.*:/, "")}-${shortName(name)}`,
    location,
    uniformBucketLevelAccess: true,
    publicAccessPrevention: "enforced",
  };
}

export class StorageDestination implements Destination {
  readonly kind = "storage";
  readonly uri: string;
  readonly project: string;
  readonly ready: ITerraformDependable[] = [];
  readonly names: { bucket: string };
  readonly bucket?: StorageBucket;

  constructor(resources: Resources, home: string, name: string, options: StorageOptions) {
    const { existing, project = home, location = "US", retentionDays, locked } = options;
    const config = privateBucket(project, name, location);
    this.project = project;
    this.names = { bucket: existing ?? config.name };
    this.uri = `storage.googleapis.com/${this.names.bucket}`;
    if (existing !== undefined) return;

    this.bucket = resources.add(StorageBucket, "bucket", {
      ...config,
      forceDestroy: false,
      retentionPolicy:
        retentionDays === undefined ? undefined : { retentionPeriod: retentionDays * DAY, isLocked: locked },
    });
    this.ready.push(this.bucket);
  }

  grant(resources: Resources, { member }: Writer): StorageBucketIamMember {
    return resources.add(StorageBucketIamMember, "object-creator", {
      bucket: this.names.bucket,
      role: WRITER_ROLES.storage,
      member,
    });
  }
}
