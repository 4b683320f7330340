import { identitiesOf } from "../deployment/identity";
import type { Metric } from "../deployment/model";
import type { Resource } from "../deployment/terraform/resource";
import { defaultNameAt, isDefaultName, withoutBucketSuffix } from "../google/generated-names";
import { groupBy } from "../util/collections";
import { shellWord } from "../util/escape";
import { placeName } from "../deployment/log-storage";
import { locate, pairUp, type Located, type Observation, type Side } from "./change";
import type { StackPairs } from "./stack-pairs";

/** What goes wrong because Terraform no longer finds a resource where its state has it. */
export function addressChanges(before: Side, after: Side, stacks: StackPairs): Located[] {
  const renames = renamedMonitors(before, after, stacks);
  // Every resource of a renamed monitor has moved, and formerPath mends them all.
  const renamed = new Set(renames.map(({ stack }) => stack));
  const others = [...movedStates(before, stacks), ...destroyedButKept(before, after, stacks)];
  return [...renames, ...others.filter(({ stack }) => !renamed.has(stack))];
}

/** The metric of all accesses stands for its monitor. */
function mainMetrics({ monitoring }: Side): Metric[] {
  return monitoring.metrics.filter(({ address }) =>
    /^[^.]+\.(?!.*alerts_.*_metric_)(.*_)?metric_counter-/.test(address),
  );
}

function renamedMonitors(before: Side, after: Side, stacks: StackPairs): Located[] {
  const resources = new Map(
    before.monitoring.deployment.resources.map((it) => [`${it.stack} ${it.address}`, it]),
  );
  const nameOf = ({ name }: Metric): string => withoutBucketSuffix(name);
  const { pairs } = pairUp(mainMetrics(before), mainMetrics(after), [
    (metric) => `${metric.project} ${nameOf(metric)}`,
    (metric) => (isDefaultName(nameOf(metric)) ? metric.project : undefined),
  ]);
  const prefixOf = ({ address }: Metric): string => address.replace(/counter-.*/, "");
  return pairs.flatMap(([old, fresh]) => {
    const resource = resources.get(`${old.stack} ${old.address}`);
    const keepsPlace = prefixOf(old) === prefixOf(fresh) || (resource && stacks.successorOf(resource));
    if (nameOf(old) === nameOf(fresh) && keepsPlace) return [];
    const path = formerPathOf(old, resource?.constructPath);
    const value = path === undefined ? "the path at which it was first deployed" : JSON.stringify(path);
    return locate(old, [
      {
        effect: "weakens",
        message:
          "The monitor is renamed or moved. Terraform would create it anew while it destroys the old one, which can revoke grants and un-enrol Access Approval.",
        steps: [`Set formerPath to ${value}. Terraform then plans nothing.`],
      },
    ]);
  });
}

/** The path that gives a monitor the names that it has. Under a rollout, that is the rollout's. */
function formerPathOf({ name, project }: Metric, metricPath: string | undefined): string | undefined {
  if (metricPath === undefined) return undefined;
  const ids = metricPath
    .split("/")
    .slice(0, -2)
    .filter((id) => id !== "Default");
  const [monitor, rollout] = [ids.join("/"), ids.slice(0, -1).join("/")];
  const prefix = withoutBucketSuffix(name);
  if (prefix === defaultNameAt(rollout, "")) return rollout;
  return !isDefaultName(prefix) || prefix === defaultNameAt(monitor, project) ? monitor : undefined;
}

function movedStates({ monitoring }: Side, stacks: StackPairs): Located[] {
  const monitored = new Set(
    [...monitoring.metrics, ...monitoring.alerts, ...monitoring.sinks].map(({ stack }) => stack),
  );
  return stacks.pairs
    .filter(
      ([old, fresh]) => monitored.has(old.name) && old.state && fresh.state && old.state !== fresh.state,
    )
    .map(([old]) => ({
      stack: old.name,
      effect: "weakens",
      message:
        "The stack keeps its state in another place. A deploy would start from nothing, and leave what runs now unmanaged.",
      steps: [
        "If the stack is renamed, set formerPath to its old name, or give it the backend that it had.",
        "If the state is meant to move, deploy with: cdktf deploy --migrate-state",
      ],
    }));
}

/** Resources that Terraform destroys although the new configuration still needs the very same thing. */
function destroyedButKept(before: Side, after: Side, stacks: StackPairs): Located[] {
  const oldIdentities = identitiesOf(before.monitoring.deployment);
  const freshIdentities = identitiesOf(after.monitoring.deployment);
  const holders = groupBy(freshIdentities.keys(), (resource) => freshIdentities.get(resource));
  const kept = new Set<Resource>();
  const destroyed: Resource[] = [];
  for (const [resource, identity] of oldIdentities) {
    const successor = stacks.successorOf(resource);
    if (successor && freshIdentities.get(successor) === identity) kept.add(successor);
    else if (before.dependencies.has(resource)) destroyed.push(resource);
  }

  const inUse = new Set(after.holdings.destinations);
  return destroyed.flatMap((resource) => {
    const identity = oldIdentities.get(resource) ?? "";
    const holder = holders.get(identity)?.[0];
    if (holder)
      return locate(resource, [kept.has(holder) ? sharedWith(resource, holder) : movedTo(resource, holder)]);
    return inUse.has(identity) ? locate(resource, [stillUsed(resource, identity)]) : [];
  });
}

export function forgetCommand({ address }: { address: string }): string {
  return `terraform state rm ${shellWord(address)}`;
}

function movedTo(old: Resource, fresh: Resource): Observation {
  return {
    effect: "weakens",
    message: `${old.address} is destroyed while ${fresh.address} creates the same thing. Whichever comes last wins, so it can be gone afterwards.`,
    steps: [
      `Before you deploy, run: terraform state mv ${shellWord(old.address)} ${shellWord(fresh.address)}`,
      "Or call moveFromId on the new resource with the old address.",
    ],
  };
}

function sharedWith(old: Resource, other: Resource): Observation {
  return {
    effect: "weakens",
    message: `Destroying ${old.address} also takes away ${other.address}, because Google keeps one copy for both.`,
    steps: [`Before you deploy, run: ${forgetCommand(old)}`],
  };
}

function stillUsed(old: Resource, uri: string): Observation {
  return {
    effect: "weakens",
    message: `This destroys ${placeName(uri)}, to which sinks go on writing.`,
    steps: [`To go on using it unmanaged, run before you deploy: ${forgetCommand(old)}`],
  };
}
