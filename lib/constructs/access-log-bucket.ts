import type { KmsCryptoKeyIamMember } from "@cdktf/provider-google/lib/kms-crypto-key-iam-member";
import { LoggingLinkedDataset } from "@cdktf/provider-google/lib/logging-linked-dataset";
import { LoggingLogView } from "@cdktf/provider-google/lib/logging-log-view";
import { LoggingProjectBucketConfig } from "@cdktf/provider-google/lib/logging-project-bucket-config";
import type { ITerraformDependable } from "cdktf";
import { Construct } from "constructs";
import { GOOGLE_RETENTION_DAYS } from "../google/monitoring";
import { checkLogBucket, logBucketShape, type LogBucketOptions } from "../policy/log-bucket";
import { flag } from "../policy/schemas";
import { accessLogs } from "../query/access-queries";
import { print } from "../query/print";
import { checkImport, currentArgument, following } from "./adoption";
import { grantKey, protectFormerKeyGrant } from "./key-grant";
import { claimName, defaultName } from "./names";
import { Resources } from "./resources";
import { constructWith, partShape, validate, type PartProps } from "./validate";

/** The props of an `AccessLogBucket`. */
export interface AccessLogBucketProps extends PartProps, LogBucketOptions {
  /**
   * Lets the view show drill entries too.
   *
   * @default false
   */
  readonly drills?: boolean;
}

/** A Cloud Logging bucket for the entries: created, or existing and left unmanaged. */
export class AccessLogBucket extends Construct {
  readonly project: string;
  /** Absent for an existing bucket. */
  readonly bucket?: LoggingProjectBucketConfig;
  readonly linkedDataset?: LoggingLinkedDataset;
  readonly keyGrant?: KmsCryptoKeyIamMember;

  private readonly resources: Resources;
  private readonly given: { location: string; bucketId: string };
  private readonly viewConfig: { name: string; filter: string };
  private logView?: LoggingLogView;

  constructor(scope: Construct, id: string, props: AccessLogBucketProps) {
    super(scope, id);
    const options = validate(this, { ...partShape, ...logBucketShape, drills: flag }, props, checkLogBucket);
    const name = options.name ?? defaultName(this, options.project);
    const [, project = options.project, , location = options.location ?? "global", , bucketId = name] =
      options.existing?.split("/") ?? [];
    this.project = project;
    this.given = { location, bucketId };
    this.resources = new Resources(this, options);
    this.viewConfig = { name, filter: print(accessLogs(options.drills)) };
    if (options.existing) return;

    claimName(this, `the log bucket ${this.bucketName}`);
    const { kmsKey, deletionProtection = true } = options;
    if (kmsKey !== undefined) this.keyGrant = grantKey(this.resources, project, kmsKey);
    else if (deletionProtection && location !== "global") protectFormerKeyGrant(this.resources);
    this.bucket = this.resources.add(LoggingProjectBucketConfig, "bucket", {
      project,
      location,
      bucketId,
      description: "Access Transparency entries",
      retentionDays: options.retentionDays ?? GOOGLE_RETENTION_DAYS,
      locked: options.locked,
      enableAnalytics: options.analytics,
      cmekSettings: kmsKey === undefined ? undefined : { kmsKeyName: kmsKey },
      lifecycle: {
        preventDestroy: deletionProtection || undefined,
        // Google gives a new bucket its organization's default key, which every plan would then try to remove.
        ignoreChanges: kmsKey === undefined ? ["cmek_settings"] : undefined,
      },
      dependsOn: this.keyGrant && [this.keyGrant],
    });
    checkImport(this.bucket, "bucketId", () => ({ name: this.bucketId, location: this.location, project }));
    if (options.analytics) {
      this.linkedDataset = this.resources.add(LoggingLinkedDataset, "dataset", {
        ...this.asParent(),
        linkId: name.replaceAll("-", "_"),
      });
    }
  }

  /** `projects/PROJECT/locations/LOCATION/buckets/BUCKET`, always with the project's id. */
  get bucketName(): string {
    // The resource's own id can hold the project number, and a metric on that name stays empty.
    return `projects/${this.project}/locations/${this.location}/buckets/${this.bucketId}`;
  }

  get location(): string {
    const { bucket } = this;
    return bucket ? currentArgument(bucket, "location", bucket.locationInput) : this.given.location;
  }

  get bucketId(): string {
    const { bucket } = this;
    return bucket ? currentArgument(bucket, "bucket_id", bucket.bucketIdInput) : this.given.bucketId;
  }

  /** What has to exist before the bucket can be used. */
  get ready(): ITerraformDependable[] {
    return this.bucket ? [this.bucket] : [];
  }

  /** A view of the bucket that shows the accesses and no other log. It is created on first use. */
  get view(): LoggingLogView {
    return (this.logView ??= this.resources.add(LoggingLogView, "view", {
      ...this.asParent(),
      ...this.viewConfig,
    }));
  }

  /** The full name of `view`. */
  get viewName(): string {
    return `${this.bucketName}/views/${currentArgument(this.view, "name", this.view.nameInput)}`;
  }

  private asParent(): {
    parent: string;
    location: string;
    bucket: string;
    dependsOn: ITerraformDependable[];
  } {
    return {
      parent: `projects/${this.project}`,
      location: following(this.bucket, () => this.location),
      bucket: following(this.bucket, () => this.bucketName),
      dependsOn: this.ready,
    };
  }
}

export const bucketProp = constructWith<AccessLogBucket>("bucketName", "an AccessLogBucket").optional();
