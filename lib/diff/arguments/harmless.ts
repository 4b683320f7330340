import { lifecycleList, type Resource } from "../../deployment/terraform/resource";
import { parsePrincipal } from "../../google/principal";
import { isText, printText } from "../../util/text";
import type { Edit } from "./edits";

// The edits that are known to leave the monitoring as strong as it was. docs/diff.md states this list.

const HARMLESS_TYPES = ["google_monitoring_dashboard", "time_sleep"];
const DESCRIPTIVE =
  /^(user_labels\..*|timeouts\..*|(\w+\.)?(description|display_name|friendly_name)|metric_descriptor\.unit)$/;

/** The `terraform_data` resources with which the constructs remember a value. */
const LIBRARY_TRIGGER =
  /^terraform_data\.(.*_)?(key-user|publisher-project|push_signer_project|project-without-writer|organization)_[0-9A-F]{8}$/;

export function isHarmless(edit: Edit): boolean {
  const { fresh, pattern } = edit;
  if (HARMLESS_TYPES.includes(fresh.type)) return true;
  // A data source looks things up by their names and labels, and nothing says what a module does with them.
  if (!fresh.type.startsWith("google_") || fresh.address.startsWith("data.")) return false;
  // A channel's labels are its address, and a changed condition is another grant.
  if (pattern.startsWith("labels.")) return !fresh.type.endsWith("_notification_channel");
  if (pattern === "condition.description") return false;
  return DESCRIPTIVE.test(pattern) || isSafeguard(edit);
}

/** The lifecycle settings that the constructs write, and that an upgrade of this library can therefore add. */
function isSafeguard({ old, fresh, pattern, before, after }: Edit): boolean {
  const isMoved = old.address !== fresh.address;
  if (after.length === 0 || (before.length > 0 && !isMoved)) return false;
  if (pattern === "lifecycle.ignore_changes") return ignoresOnlyWhatIsSafe(fresh);
  return (
    pattern === "lifecycle.replace_triggered_by" &&
    after.map(printText).every((trigger) => isSafeTrigger(fresh, trigger))
  );
}

/** Whether a resource ignores nothing but a default key, or a value that a data source gives late. */
export function ignoresOnlyWhatIsSafe(resource: Resource): boolean {
  const { type, values } = resource;
  const isAgentGrant =
    isText(values.member) &&
    (type === "google_kms_crypto_key_iam_member" || parsePrincipal(values.member).kind === "serviceAgent");
  return lifecycleList(resource, "ignore_changes").every((argument) => {
    if (argument === "cmek_settings") return values.cmek_settings === undefined;
    return isAgentGrant && (argument === "member" || argument === "crypto_key_id");
  });
}

/** Replacing a key's grant by itself revokes it, so that one may follow nothing but its project. */
function isSafeTrigger({ type }: Resource, trigger: string): boolean {
  if (LIBRARY_TRIGGER.test(trigger)) return true;
  const isLostWithHolder =
    (type.endsWith("_iam_member") && !type.includes("_kms_")) || type === "google_storage_bucket_object";
  return isLostWithHolder && trigger.endsWith(".id");
}
