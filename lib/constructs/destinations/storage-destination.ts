import { StorageBucket, type StorageBucketConfig } from "@cdktf/provider-google/lib/storage-bucket";
import { StorageBucketIamMember } from "@cdktf/provider-google/lib/storage-bucket-iam-member";
import type { ITerraformDependable } from "cdktf";
import { DESTINATIONS } from "../../google/destinations";
import type { StorageOptions } from "../../policy/sink";
import { hasToken } from "../../policy/tokens";
import { DAY } from "../../util/time";
import { checkImport, currentArgument, following } from "../adoption";
import { renewedWith } from "../lifecycle";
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
  readonly project: string;
  readonly ready: ITerraformDependable[] = [];
  readonly resource?: StorageBucket;
  private readonly givenName: string;

  constructor(resources: Resources, home: string, name: string, options: StorageOptions) {
    const { existing, project = home, location = "US", retentionDays, locked } = options;
    const config = privateBucket(project, name, location);
    this.project = project;
    this.givenName = existing ?? config.name;
    if (existing !== undefined) return;

    this.resource = resources.add(StorageBucket, "bucket", {
      ...config,
      forceDestroy: false,
      retentionPolicy:
        retentionDays === undefined ? undefined : { retentionPeriod: retentionDays * DAY, isLocked: locked },
    });
    this.ready.push(this.resource);
    checkImport(this.resource, "name", () => ({ name: this.names.bucket, project }));
  }

  get uri(): string {
    return `storage.googleapis.com/${this.names.bucket}`;
  }

  get names(): { bucket: string } {
    const { resource } = this;
    return { bucket: resource ? currentArgument(resource, "name", resource.nameInput) : this.givenName };
  }

  grant(resources: Resources, { member }: Writer): StorageBucketIamMember {
    return resources.add(StorageBucketIamMember, "object-creator", {
      bucket: following(this.resource, () => this.names.bucket),
      role: DESTINATIONS.storageBucket.writerRole,
      member,
      lifecycle: renewedWith(this.resource),
    });
  }
}
