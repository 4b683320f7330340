import { posix, resolve } from "node:path";
import { CloudRunServiceIamMember } from "@cdktf/provider-google/lib/cloud-run-service-iam-member";
import { Cloudfunctions2Function } from "@cdktf/provider-google/lib/cloudfunctions2-function";
import { ServiceAccount } from "@cdktf/provider-google/lib/service-account";
import { StorageBucket } from "@cdktf/provider-google/lib/storage-bucket";
import { StorageBucketObject } from "@cdktf/provider-google/lib/storage-bucket-object";
import { AssetType, TerraformAsset, type ITerraformDependable } from "cdktf";
import { hashedName } from "../../google/generated-names";
import { ROLES } from "../../google/roles";
import type { ResolvedFunction } from "../../policy/pubsub";
import { formerLogicalId } from "../terraform/former-path";
import { renewedWith } from "../terraform/lifecycle";
import { nameIn } from "../terraform/names";
import type { Resources } from "../terraform/resources";
import { privateBucket } from "./storage-destination";

/** The resources of a sink's Cloud Function. */
export interface SinkFunction {
  /** The Cloud Function. */
  readonly function: Cloudfunctions2Function;
  /** The function's identity. Grant it what your code needs. */
  readonly serviceAccount: ServiceAccount;
  /** The grant that lets the trigger call the function. */
  readonly invokerGrant: CloudRunServiceIamMember;
}

interface FunctionSettings extends ResolvedFunction {
  readonly project: string;
  readonly name: string;
  readonly topic: string;
  readonly dependsOn?: ITerraformDependable[];
}

export function addFunction(resources: Resources, options: FunctionSettings): SinkFunction {
  const { project, region: location, source, buildServiceAccount } = options;
  const name = hashedName(options.name);
  const serviceAccount = resources.add(ServiceAccount, "function_account", {
    project,
    accountId: name,
    displayName: "Access Transparency function",
  });
  const handler = resources.add(Cloudfunctions2Function, "function", {
    project,
    location,
    name,
    buildConfig: {
      runtime: options.runtime,
      entryPoint: options.entryPoint,
      source: { storageSource: typeof source === "string" ? upload(resources, source, options) : source },
      serviceAccount: buildServiceAccount && nameIn(project, "serviceAccount", buildServiceAccount),
    },
    serviceConfig: {
      serviceAccountEmail: serviceAccount.email,
      environmentVariables: options.environment,
      ingressSettings: "ALLOW_INTERNAL_ONLY",
    },
    eventTrigger: {
      triggerRegion: location,
      eventType: "google.cloud.pubsub.topic.v1.messagePublished",
      pubsubTopic: options.topic,
      serviceAccountEmail: serviceAccount.email,
      retryPolicy: "RETRY_POLICY_RETRY",
    },
    dependsOn: options.dependsOn,
  });
  // A second-generation function is a Cloud Run service of the same name, which the trigger has to call.
  const invokerGrant = resources.add(CloudRunServiceIamMember, "function_invoker", {
    project,
    location,
    service: handler.name,
    role: ROLES.invoker,
    member: `serviceAccount:${serviceAccount.email}`,
    lifecycle: renewedWith(handler),
  });
  return { function: handler, serviceAccount, invokerGrant };
}

/** The object is replaced when the archive's path changes, so that has to follow `formerPath` too. */
class Archive extends TerraformAsset {
  override get path(): string {
    const formerId = formerLogicalId(this);
    return formerId ? posix.join("assets", formerId, this.assetHash, this.fileName) : super.path;
  }
}

function upload(
  resources: Resources,
  path: string,
  { project, name, region }: FunctionSettings,
): { bucket: string; object: string } {
  const asset = new Archive(resources.scope, "function_archive", {
    path: resolve(path),
    type: AssetType.FILE,
  });
  const bucket = resources.add(
    StorageBucket,
    "function_bucket",
    privateBucket(project, `${name} source`, region),
  );
  // The function is rebuilt only when the object's name changes.
  const object = resources.add(StorageBucketObject, "function_source", {
    bucket: bucket.name,
    name: `${asset.assetHash}.zip`,
    source: asset.path,
    // A bucket is replaced when the region changes, and can be deleted only once it is empty.
    lifecycle: renewedWith(bucket),
  });
  return { bucket: bucket.name, object: object.name };
}
