import type { ResourceName } from "../../google/resource-name";
import { ASSET_TYPES, type Listing, type LiveKind, type SavedListing } from "../../inventory/inventory";
import { printable, shellWord } from "../../util/escape";
import { shortHash } from "../../util/hash";
import { printText } from "../../util/text";
import type { CollectionPlan } from "../../verify/collection";
import { plainText } from "../terminal";

const INTRODUCTION = `#!/bin/sh
# Saves what "access-transparency verify --inventory FOLDER" reads. Every command only reads.
#
#   sh collect.sh [FOLDER]           two Asset Inventory listings for each organization in $ORGANIZATIONS
#   sh collect.sh FOLDER --direct    without Asset Inventory: commands for each project and folder
#
# The first way needs roles/cloudasset.viewer on the organization, roles/serviceusage.serviceUsageConsumer
# on your quota project, and roles/iam.securityReviewer where the log views are.
# The second needs roles/browser, roles/logging.viewer and roles/iam.securityReviewer on the organization,
# and roles/monitoring.viewer and roles/pubsub.viewer on the projects named below.`;

/** A failed command must not leave a listing, which would say that everything in it is missing. */
const FUNCTIONS = String.raw`folder=${"${1:-inventory}"}
failed=0
mkdir -p "$folder" || exit 2
rm -f "$folder"/listing-*.json

# Usage: save NAME LISTING ARGUMENT... A command that fails leaves an empty file.
save() {
  file="$folder/listing-$1.json" listing=$2
  shift 2
  if gcloud "$@" --format=json --quiet >"$folder/.output" </dev/null && [ -s "$folder/.output" ]; then
    { printf '{"listing":%s,"output":' "$listing"; cat "$folder/.output"; echo '}'; } >"$file" || failed=1
  else
    : >"$file"
    printf 'failed: gcloud %s\n' "$*" >&2
    failed=1
  fi
  rm -f "$folder/.output"
}

# Usage: save_below organization|folder NUMBER. Saves the folders below it at any depth, and the sinks of each.
save_below() {
  save "sinks-$1-$2" "$(listing_of sink "$1s/$2")" logging sinks list "--$1=$2"
  save "folders-$2" "$(listing_of folder "$1s/$2")" resource-manager folders list "--$1=$2"
  for child in $(grep -o '"name": *"folders/[0-9]*"' "$folder/listing-folders-$2.json" | tr -cd '0-9\n'); do
    save_below folder "$child"
  done
}

listing_of() {
  printf '{"content":"objects","kinds":["%s"],"scope":"%s","includesChildren":false}' "$1" "$2"
}`;

/** The command that lists each kind in a project that has alerts. */
const MONITORING_LISTS: readonly (readonly [LiveKind, string])[] = [
  ["metric", "logging metrics list"],
  ["logBucket", "logging buckets list"],
  ["policy", "monitoring policies list"],
  ["channel", "beta monitoring channels list"],
  ["snooze", "monitoring snoozes list"],
];

const PUBSUB_LISTS: readonly (readonly [LiveKind, string])[] = [
  ["topic", "pubsub topics list"],
  ["subscription", "pubsub subscriptions list"],
];

/** The `gcloud` group that has `get-iam-policy` for each kind. A dataset's access is not read this way. */
const IAM_GROUPS: Partial<Record<ResourceName["kind"], readonly [LiveKind, string]>> = {
  organization: ["organization", "organizations"],
  folder: ["folder", "resource-manager folders"],
  project: ["project", "projects"],
  topic: ["topic", "pubsub topics"],
  subscription: ["subscription", "pubsub subscriptions"],
  key: ["key", "kms keys"],
  storageBucket: ["storageBucket", "storage buckets"],
};

/** The shell script that saves an inventory for a deployment. */
export function collectionScript(plan: CollectionPlan): string {
  const numbers = plan.organizations.map(idOf).join(" ");
  return plainText([
    ...INTRODUCTION.split("\n"),
    ...plan.unknown.map(
      (name) => `# Not collected, because only an apply settles its name: ${name.toString()}`,
    ),
    "",
    `[ -n "$ORGANIZATIONS" ] || ORGANIZATIONS=${shellWord(numbers)}`,
    'case "$ORGANIZATIONS" in "" | *[!0-9\\ ]*)',
    `  echo "Set ORGANIZATIONS to your organization's number, which gcloud organizations list shows." >&2`,
    "  exit 2",
    "esac",
    ...FUNCTIONS.split("\n"),
    "",
    'if [ "$2" = --direct ]; then',
    ...directCommands(plan).map(indent),
    "else",
    ...assetCommands().map(indent),
    "fi",
    ...plan.views.map(viewPolicyCommand),
    'exit "$failed"',
  ]);
}

function indent(line: string): string {
  return `  ${line}`;
}

function idOf({ id }: ResourceName): string {
  return printText(id);
}

function assetCommands(): string[] {
  const kinds = Object.keys(ASSET_TYPES) as LiveKind[];
  const types = Object.values(ASSET_TYPES).join();
  const command = (content: Listing["content"], contentType: string): string => {
    // Asset Inventory is not known to hold the policies of log views, so those are fetched one by one.
    const listed = content === "iam" ? kinds.filter((kind) => kind !== "logView") : kinds;
    const listing = { content, kinds: listed, scope: "organizations/NUMBER", includesChildren: true };
    const header = shellWord(JSON.stringify(listing)).replace("NUMBER", `'"$number"'`);
    return `save "${content}-$number" ${header} asset list "--organization=$number" --content-type=${contentType} "--asset-types=$types"`;
  };
  return [
    `types=${shellWord(types)}`,
    "for number in $ORGANIZATIONS; do",
    indent(command("objects", "resource")),
    indent(command("iam", "iam-policy")),
    "done",
  ];
}

function directCommands({
  sources,
  monitoringProjects,
  pubsubProjects,
  views,
  grantTargets,
}: CollectionPlan): string[] {
  const inProject = (lists: readonly (readonly [LiveKind, string])[]) => (project: ResourceName) =>
    lists.map(([kind, command]) => save("objects", kind, project, command, `--project=${idOf(project)}`));
  const buckets = new Set(views.flatMap(({ parent }) => parent ?? []));
  return [
    "# This shows only the projects that you can see, so it is saved as it is, and proves no project absent.",
    'gcloud projects list --format=json --quiet >"$folder/listing-projects.json" </dev/null ||',
    '  { : >"$folder/listing-projects.json"; echo "failed: gcloud projects list" >&2; failed=1; }',
    'for number in $ORGANIZATIONS; do save_below organization "$number"; done',
    ...sources.filter(({ kind }) => kind === "project").flatMap(inProject([["sink", "logging sinks list"]])),
    ...monitoringProjects.flatMap(inProject(MONITORING_LISTS)),
    ...pubsubProjects.flatMap(inProject(PUBSUB_LISTS)),
    ...[...buckets].map((bucket) =>
      save("objects", "logView", bucket, "logging views list", ...bucketFlags(bucket)),
    ),
    ...grantTargets.flatMap(policyCommand),
  ];
}

function bucketFlags(bucket: ResourceName): string[] {
  const { container = bucket, location = "" } = bucket;
  return [
    `--bucket=${idOf(bucket)}`,
    `--location=${printText(location)}`,
    `--${container.kind}=${idOf(container)}`,
  ];
}

function viewPolicyCommand(view: ResourceName): string {
  return save(
    "iam",
    "logView",
    view,
    "logging views get-iam-policy",
    idOf(view),
    ...bucketFlags(view.parent ?? view),
  );
}

function policyCommand(target: ResourceName): string[] {
  const group = IAM_GROUPS[target.kind];
  if (!group) return [];
  const [kind, command] = group;
  let name = target.isContainer ? idOf(target) : target.toString();
  if (kind === "storageBucket") name = `gs://${name}`;
  return [save("iam", kind, target, `${command} get-iam-policy`, name)];
}

function save(
  content: Listing["content"],
  kind: LiveKind,
  place: ResourceName,
  command: string,
  ...values: string[]
): string {
  const scope = place.toString();
  const listing: SavedListing["listing"] = { content, kinds: [kind], scope, includesChildren: false };
  // The hash keeps apart two names that differ only in what a file's name cannot hold.
  const name = `${content}-${kind}-${idOf(place)
    .replace(/[^\w-]/g, "_")
    .slice(0, 80)}-${shortHash(scope)}`;
  const words = [name, printable(JSON.stringify(listing)), ...command.split(" "), ...values];
  return `save ${words.map(shellWord).join(" ")}`;
}
