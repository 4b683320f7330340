import { isObject } from "../util/collections";
import { declare, parentName, uriOf } from "./logging-resources";
import type { Grant } from "./model";
import { Attributes, type Resource } from "./resource";
import { unknown } from "./unknown";

const TARGETS: Readonly<Record<string, (grant: Attributes) => string>> = {
  project: (grant) => parentName("project", grant.text("project")),
  folder: (grant) => parentName("folder", grant.text("folder")),
  organization: (grant) => parentName("organization", grant.text("org_id")),
  pubsub_topic: (grant) => uriOf("pubsub", grant, "topics", grant.text("topic")),
  pubsub_subscription: (grant) => uriOf("pubsub", grant, "subscriptions", grant.text("subscription")),
  bigquery_dataset: (grant) => uriOf("bigquery", grant, "datasets", grant.text("dataset_id")),
  storage_bucket: (grant) => `storage.googleapis.com/${grant.text("bucket").replace(/^b\//, "")}`,
  logging_log_view: (grant) => {
    const bucket = grant.text("bucket");
    return `logging.googleapis.com/${bucket.includes("/") ? bucket : `${grant.text("parent")}/locations/${grant.text("location")}/buckets/${bucket}`}`;
  },
};

/** What holds no entries, but is needed for them to arrive. */
const SUPPORTING_TARGETS: Readonly<Record<string, (grant: Attributes) => string>> = {
  kms_crypto_key: (grant) => `cloudkms.googleapis.com/${grant.text("crypto_key_id")}`,
  service_account: (grant) => `iam.googleapis.com/${grant.text("service_account_id").split("/").at(-1)}`,
  cloud_run_service: (grant) =>
    uriOf("cloudfunctions", grant, `locations/${grant.text("location")}/functions`, grant.text("service")),
};

/** What an IAM resource is on, as a parent or a URI. */
export function grantTarget({ type, values }: Resource): string | undefined {
  const kind = /^google_(\w+)_iam_(?:member|binding|policy)$/.exec(type)?.[1] ?? "";
  return (TARGETS[kind] ?? SUPPORTING_TARGETS[kind])?.(new Attributes(values));
}

type Binding = Pick<Grant, "role" | "member" | "condition">;

/** One grant for each member that a resource gives a role. */
export function readGrants(resource: Resource): Grant[] {
  const [, kind = "", form] =
    /^google_(\w+)_iam_(member|binding|policy)$/.exec(resource.type) ??
    /^google_(bigquery_dataset)(?:_access)?$/.exec(resource.type) ??
    [];
  const target = TARGETS[kind];
  if (!target) return resource.type === "google_pubsub_subscription" ? pushGrants(resource) : [];
  const { bindings, ...shared } = declare(resource, (grant) => ({
    target: target(grant),
    authoritative: form === "binding" || form === "policy",
    bindings:
      form === undefined
        ? datasetAccess(grant)
        : form === "policy"
          ? policyBindings(grant.text("policy_data"))
          : bindingsOf(grant),
  }));
  return bindings.map((binding) => ({ ...shared, ...binding }));
}

function bindingsOf(grant: Attributes): Binding[] {
  const condition = grant.block("condition")?.text("expression") ?? "";
  return [...grant.texts("member"), ...grant.texts("members")].map((member) => ({
    role: grant.text("role"),
    member,
    condition,
  }));
}

function policyBindings(policy: string): Binding[] {
  try {
    const parsed: unknown = JSON.parse(policy);
    return isObject(parsed) ? new Attributes(parsed).blocks("bindings").flatMap(bindingsOf) : [];
  } catch {
    return [{ role: unknown("policy_data"), member: unknown("policy_data"), condition: "" }];
  }
}

const DATASET_ROLES: Readonly<Record<string, string>> = {
  READER: "dataViewer",
  WRITER: "dataEditor",
  OWNER: "dataOwner",
};

/** A dataset has an access list of its own, beside IAM. */
function datasetAccess(dataset: Attributes): Binding[] {
  return [dataset, ...dataset.blocks("access")].flatMap((access) => {
    const role = DATASET_ROLES[access.text("role")];
    const user = access.text("user_by_email");
    const member =
      access.text("iam_member") ||
      (user && `${user.endsWith(".gserviceaccount.com") ? "serviceAccount" : "user"}:${user}`) ||
      (access.text("group_by_email") && `group:${access.text("group_by_email")}`) ||
      access.text("special_group");
    return member
      ? [{ role: role ? `roles/bigquery.${role}` : access.text("role"), member, condition: "" }]
      : [];
  });
}

/** An endpoint that entries are pushed to reads them as surely as a subscriber. */
function pushGrants(resource: Resource): Grant[] {
  const { endpoint, ...shared } = declare(resource, (subscription) => ({
    target: uriOf("pubsub", subscription, "subscriptions", subscription.text("name")),
    endpoint: subscription.block("push_config")?.text("push_endpoint"),
  }));
  return endpoint
    ? [
        {
          ...shared,
          role: "push delivery",
          member: `endpoint:${hostOf(endpoint)}`,
          condition: "",
          authoritative: false,
        },
      ]
    : [];
}

/** The rest of a URL can hold a secret. */
export function hostOf(url: string): string {
  return /^https?:\/\/(?:[^/?#]*@)?([\w.:-]+)(?:[/?#]|$)/.exec(url)?.[1] ?? "(not shown)";
}
