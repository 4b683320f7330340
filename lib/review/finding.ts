import type { Declared } from "../deployment/model";
import { shown } from "../deployment/unknown";

/** Every finding, by its stable id. An error means that an alert cannot fire or that the record is lost. */
export const FINDINGS = {
  "no-monitoring": ["error", "Add an AccessMonitor, or check that this is the right deployment."],
  "invalid-filter": ["error", "Correct the filter."],
  "filter-never-matches": [
    "error",
    'Select the log with log_id("cloudaudit.googleapis.com/access_transparency") and test fields under jsonPayload.',
  ],
  "lower-case-operator": ["error", "Write AND, OR and NOT in upper case."],
  "wrong-resource-type": [
    "error",
    'Use resource.type="global" for a project\'s metric and "logging_bucket" for a bucket\'s.',
  ],
  "bucket-entries-unseen": [
    "error",
    "Count them with a metric whose bucket_name is that bucket, and put a threshold alert on it.",
  ],
  "alert-cannot-fire": ["error", "Repair the route to it, or remove the alert."],
  "missing-writer-grant": [
    "error",
    "Grant that role to the sink's writer_identity with an *_iam_member resource.",
  ],
  "invalid-resource": ["error", "Correct it, as the apply will fail."],
  "no-alerts": ["warning", "Add an alert, such as the recommended ones."],
  "sink-without-children": [
    "warning",
    "Set include_children = true. The provider cannot change it in place, so replace the sink.",
  ],
  "sink-disabled": ["warning", "Enable the sink, or remove it."],
  "drops-organization-entries": [
    "warning",
    "Select by log_id() and do not require a resource type or a project label.",
  ],
  "aligner-does-not-count": ["warning", "Use ALIGN_SUM with REDUCE_SUM."],
  "list-label-comparison": ["warning", "Put the condition in the log filter of a metric of its own."],
  "alert-disabled": ["warning", "Enable the policy, or remove it."],
  "alert-tells-nobody": ["warning", "Give it an enabled notification channel."],
  "short-window": ["warning", "Use a window of 10 minutes or more."],
  "long-duration": ["warning", 'Set duration to "0s". The alignment period is the window.'],
  "unlikely-value": ["warning", "Check the value against an entry of your own."],
  "authoritative-iam": ["warning", "Use an *_iam_member resource."],
  "public-iam": ["warning", "Grant the role to a group of your own."],
  "short-retention": ["warning", "Keep entries for 400 days or more."],
  "synth-warning": ["note", "Change the props as the warning says, unless they are meant."],
  "undocumented-field": ["note", "Check the name against an entry of your own."],
  "cannot-evaluate": [
    "warning",
    "Give the output of terraform show -json if a value is unknown, or check it by hand.",
  ],
} as const;

export type FindingId = keyof typeof FINDINGS;

export interface Finding {
  readonly id: FindingId;
  readonly level: "error" | "warning" | "note";
  readonly stack: string;
  /** The Terraform address; empty for a finding on the whole deployment. */
  readonly resource: string;
  readonly message: string;
  readonly fix: string;
}

export function finding(id: FindingId, { stack, address }: Declared, message: string): Finding {
  const [level, fix] = FINDINGS[id];
  return { id, level, stack, resource: address, message: shown(message), fix };
}
