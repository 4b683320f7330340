import { DataGoogleLoggingProjectSettings } from "@cdktf/provider-google/lib/data-google-logging-project-settings";
import { KmsCryptoKeyIamMember } from "@cdktf/provider-google/lib/kms-crypto-key-iam-member";
import { LoggingLinkedDataset } from "@cdktf/provider-google/lib/logging-linked-dataset";
import { LoggingLogView } from "@cdktf/provider-google/lib/logging-log-view";
import { LoggingProjectBucketConfig } from "@cdktf/provider-google/lib/logging-project-bucket-config";
import type { ITerraformDependable } from "cdktf";
import { Construct } from "constructs";
import { GOOGLE_RETENTION_DAYS } from "../log/monitoring";
import { checkLogBucket, logBucketShape, type LogBucketOptions } from "../policy/log-bucket";
import { flag } from "../policy/schemas";
import { accessLogs } from "../query/access-queries";
import { print } from "../query/print";
import { claimGrant, claimName, defaultName } from "./names";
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
  /** `projects/PROJECT/locations/LOCATION/buckets/BUCKET`, always with the project's id. */
  readonly bucketName: string;
  readonly project: string;
  readonly location: string;
  readonly bucketId: string;
  /** Absent for an existing bucket. */
  readonly bucket?: LoggingProjectBucketConfig;
  readonly linkedDataset?: LoggingLinkedDataset;
  readonly keyGrant?: KmsCryptoKeyIamMember;

  private readonly resources: Resources;
  private readonly viewConfig: { name: string; filter: string };
  private logView?: LoggingLogView;

  constructor(scope: Construct, id: string, props: AccessLogBucketProps) {
    super(scope, id);
    const options = validate(this, { ...partShape, ...logBucketShape, drills: flag }, props, checkLogBucket);
    const name = options.name ?? defaultName(this, options.project);
    const [, project = options.project, , location = options.location ?? "global", , bucketId = name] =
      options.existing?.split("/") ?? [];
    this.project = project;
    this.location = location;
    this.bucketId = bucketId;
    // The resource's own id can hold the project number, and a metric on that name stays empty.
    this.bucketName = `projects/${project}/locations/${location}/buckets/${bucketId}`;
    this.resources = new Resources(this, options);
    this.viewConfig = { name, filter: print(accessLogs(options.drills)) };
    if (options.existing) return;

    claimName(this, `the log bucket ${this.bucketName}`);
    this.keyGrant = options.kmsKey === undefined ? undefined : this.grantKey(options.kmsKey);
    this.bucket = this.resources.add(LoggingProjectBucketConfig, "bucket", {
      project,
      location,
      bucketId,
      description: "Access Transparency entries",
      retentionDays: options.retentionDays ?? GOOGLE_RETENTION_DAYS,
      locked: options.locked,
      enableAnalytics: options.analytics,
      cmekSettings: options.kmsKey === undefined ? undefined : { kmsKeyName: options.kmsKey },
      lifecycle: (options.deletionProtection ?? true) ? { preventDestroy: true } : undefined,
      dependsOn: this.keyGrant && [this.keyGrant],
    });
    if (options.analytics) {
      this.linkedDataset = this.resources.add(LoggingLinkedDataset, "dataset", {
        ...this.asParent(),
        linkId: name.replaceAll("-", "_"),
      });
    }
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
    return `${this.bucketName}/views/${this.view.nameInput}`;
  }

  private asParent(): {
    parent: string;
    location: string;
    bucket: string;
    dependsOn: ITerraformDependable[];
  } {
    return {
      parent: `projects/${this.project}`,
      location: this.location,
      bucket: this.bucketName,
      dependsOn: this.ready,
    };
  }

  private grantKey(cryptoKeyId: string): KmsCryptoKeyIamMember {
    const role = "roles/cloudkms.cryptoKeyEncrypterDecrypter";
    const settings = this.resources.add(DataGoogleLoggingProjectSettings, "settings", {
      project: this.project,
    });
    claimGrant(this, `${role} for Cloud Logging of ${this.project} on ${cryptoKeyId}`);
    return this.resources.add(KmsCryptoKeyIamMember, "key-grant", {
      cryptoKeyId,
      role,
      member: `serviceAccount:${settings.kmsServiceAccountId}`,
    });
  }
}

export const bucketProp = constructWith<AccessLogBucket>("bucketName", "an AccessLogBucket").optional();
