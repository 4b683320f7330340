import type { Deployment, Stack } from "../deployment/model";
import type { Resource } from "../deployment/terraform/resource";
import { groupBy } from "../util/collections";
import { pairUp } from "./change";

/** Which stacks and resources Terraform takes for the same before and after. */
export class StackPairs {
  readonly pairs: readonly (readonly [Stack, Stack])[];
  private readonly successors: Map<string, Stack>;
  private readonly byAddress = new Map<string, Resource>();

  constructor(before: Deployment, after: Deployment) {
    const resources = {
      before: groupBy(before.resources, ({ stack }) => stack),
      after: groupBy(after.resources, ({ stack }) => stack),
    };
    const isSingle = before.stackDetails.length === 1 && after.stackDetails.length === 1;
    this.pairs = pairUp(before.stackDetails, after.stackDetails, [
      ({ name }) => name,
      ({ state }) => state,
      ({ name }, side) => {
        const metric = resources[side].get(name)?.find(({ type }) => type === "google_logging_metric");
        return metric && String(metric.values.project);
      },
      () => (isSingle ? "" : undefined),
    ]).pairs;
    this.successors = new Map(this.pairs.map(([old, fresh]) => [old.name, fresh]));
    for (const resource of after.resources) {
      for (const address of [resource.address, ...(resource.movedFrom ?? [])])
        this.byAddress.set(`${resource.stack} ${withoutFirstIndex(address)}`, resource);
    }
  }

  /** The resource that takes over an old one's place in state. */
  successorOf({ stack, address }: Resource): Resource | undefined {
    const successor = this.successors.get(stack);
    return successor && this.byAddress.get(`${successor.name} ${withoutFirstIndex(address)}`);
  }
}

/** State has an index for a resource with `count`, and a configuration has none. */
function withoutFirstIndex(address: string): string {
  return address.replace(/\[0\]$/, "");
}
