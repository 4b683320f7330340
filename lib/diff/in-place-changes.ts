import { readSink, readStore } from "../deployment/logging-resources";
import type { Sink, Stack, Store } from "../deployment/model";
import { Attributes, type Resource } from "../deployment/terraform/resource";
import { isUnknown, shown } from "../deployment/unknown";
import { shellWord } from "../util/escape";
import { DAY } from "../util/time";
import { placeName, projectOfUri } from "../deployment/log-storage";
import { locate, type Located, type Observation, type Side } from "./change";
import type { StackPairs } from "./stack-pairs";

// Edits that Terraform makes in place, and that Google or the provider refuses or leaves half done.

/** One resource before and after. */
interface Edit {
  readonly old: Resource;
  readonly fresh: Resource;
  /** Whether one of its `replace_triggered_by` is in state already. One that is new triggers nothing. */
  readonly hasTrigger: boolean;
  readonly grantedKeys: ReadonlySet<unknown>;
}

const NEW_BUCKET =
  "To get such a bucket, add a second monitor or sink with a name of its own. Keep this one until its entries have expired.";

export function inPlaceChanges(before: Side, stacks: StackPairs): Located[] {
  const { resources } = before.monitoring.deployment;
  const oldStacks = new Map(stacks.pairs.map(([old]) => [old.name, old]));
  const grantedKeys = new Set(resources.map(({ values }) => values.crypto_key_id));
  return [...before.dependencies].flatMap((old) => {
    const fresh = stacks.successorOf(old);
    if (!fresh) return [];
    const edit = { old, fresh, grantedKeys, hasTrigger: hasTrigger(fresh, oldStacks.get(old.stack)) };
    const owner = { ...fresh, project: String(fresh.values.project) };
    return locate(owner, [...storeEdits(edit), ...sinkEdits(edit), ...ignoredEdits(edit)]);
  });
}

function lifecycleList({ values }: Resource, key: string): string[] {
  return new Attributes(values).block("lifecycle")?.texts(key) ?? [];
}

function hasTrigger(resource: Resource, oldStack: Stack | undefined): boolean {
  return lifecycleList(resource, "replace_triggered_by").some((address) => oldStack?.addresses.has(address));
}

function replaceCommand({ address }: Resource): string {
  return `terraform apply -replace=${shellWord(address)}`;
}

function storeEdits(edit: Edit): Observation[] {
  const [old, fresh] = [readStore(edit.old), readStore(edit.fresh)];
  if (!old || !fresh || old.uri !== fresh.uri || old.location !== fresh.location) return [];
  if (old.kind === "logBucket") return [...keyEdits(edit, old), ...logBucketEdits(edit, old, fresh)];
  if (old.kind === "dataset") return datasetEdits(old, fresh);
  if (!old.locked || (fresh.locked && fresh.retainedDays >= old.retainedDays)) return [];
  return [refused(`The retention of ${placeName(old.uri)} is locked, so it can only be made longer.`)];
}

function refused(message: string): Observation {
  return { effect: "undecided", message, steps: ["Take this edit back.", NEW_BUCKET] };
}

function keyEdits({ old, fresh, grantedKeys }: Edit, { uri }: Store): Observation[] {
  const [was, is] = [old, fresh].map(({ values }) =>
    new Attributes(values).block("cmek_settings")?.text("kms_key_name"),
  );
  // State shows an organization's default key, which no configuration names or grants.
  const isDefaultKey =
    is === undefined &&
    !grantedKeys.has(was) &&
    lifecycleList(fresh, "ignore_changes").includes("cmek_settings");
  if (was === is || isDefaultKey) return [];
  const place = placeName(uri);
  if (was === undefined) return [refused(`A key can be given to ${place} only when it is created.`)];
  if (is === undefined)
    return [
      {
        ...refused(`The key stays on ${place} while its grant is revoked, so entries are lost.`),
        effect: "weakens",
      },
    ];
  return [
    {
      effect: "weakens",
      message: `The key of ${place} changes. The entries in it still need the old key, whose grant is revoked.`,
      steps: [
        "Before you deploy, take the old key's grant out of state with terraform state rm, so that it stays in IAM.",
        "Keep the old key until those entries have expired.",
      ],
    },
  ];
}

function logBucketEdits(edit: Edit, old: Store, fresh: Store): Observation[] {
  const [hadAnalytics, hasAnalytics] = [edit.old, edit.fresh].map(({ values }) =>
    new Attributes(values).flag("enable_analytics"),
  );
  const place = placeName(old.uri);
  if (old.locked && (!fresh.locked || old.keptDays !== fresh.keptDays || hadAnalytics !== hasAnalytics))
    return [refused(`Google refuses every change to ${place}, because it is locked.`)];
  if (hadAnalytics && !hasAnalytics) return [refused(`Log Analytics cannot be turned off for ${place}.`)];
  return [];
}

/** A dataset's expiry is only the default for new tables. */
function datasetEdits(old: Store, fresh: Store): Observation[] {
  if (old.keptDays === fresh.keptDays) return [];
  const [, , project, , dataset] = shown(fresh.uri).split("/");
  const seconds = fresh.keptDays === Infinity ? 0 : Math.round(fresh.keptDays * DAY);
  const table = `${project}:${dataset}.cloudaudit_googleapis_com_access_transparency`;
  return [
    {
      effect: fresh.keptDays > old.keptDays ? "undecided" : "weakens",
      message: `The new retention of ${placeName(fresh.uri)} does not reach the table that the sink has created, which keeps its old one.`,
      steps: [
        `After you deploy, run: bq update --time_partitioning_expiration=${seconds} ${shellWord(table)}`,
        "Do the same for any other table in the dataset. If it has none yet, there is nothing to do.",
      ],
    },
  ];
}

function hasNoWriter({ kind, parent, destination }: Sink): boolean {
  return kind === "logBucket" && parent === projectOfUri(destination);
}

function sinkEdits(edit: Edit): Observation[] {
  const [old, fresh] = [readSink(edit.old), readSink(edit.fresh)];
  if (!old || !fresh || old.name !== fresh.name || edit.hasTrigger || !edit.fresh.isConfiguration) return [];
  const mustBeReplaced = (why: string): Observation[] => [
    {
      effect: "undecided",
      message: `The sink ${fresh.name} ${why}.`,
      steps: [`Deploy with: ${replaceCommand(edit.fresh)}`],
    },
  ];
  if (old.parent !== fresh.parent)
    return old.parent.startsWith("organizations/")
      ? mustBeReplaced("would stay in its old organization")
      : [];
  if (hasNoWriter(old) && !hasNoWriter(fresh))
    return mustBeReplaced("has no writer yet, so the plan fails on its grant");
  if ((!old.includeChildren && fresh.includeChildren) || (!old.intercepts && fresh.intercepts))
    return mustBeReplaced("cannot be extended to its children in place, which the provider reports as done");
  return [];
}

/** Arguments of a grant that change while `ignore_changes` hides them. */
function ignoredEdits({ old, fresh, hasTrigger }: Edit): Observation[] {
  if (!fresh.type.endsWith("_iam_member")) return [];
  const changed = (key: string): boolean =>
    old.values[key] !== fresh.values[key] && isUnknown(old.values[key]) === isUnknown(fresh.values[key]);
  // A grant whose project changes is replaced anyway.
  const isReplaced = hasTrigger
    ? changed("member")
    : "subscription" in fresh.values || /dead_letter/.test(fresh.address);
  return lifecycleList(fresh, "ignore_changes")
    .filter((key) => changed(key) && !isReplaced)
    .map((key) => ({
      effect: "undecided",
      message: `Terraform ignores the new ${key} of ${fresh.address}, so the new grant is not made.`,
      steps: [`Deploy with: ${replaceCommand(fresh)}`],
    }));
}
