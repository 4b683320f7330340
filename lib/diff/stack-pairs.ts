import type { Deployment } from "../deployment/model";
import { withoutFirstIndex, type Resource, type Stack } from "../deployment/terraform/resource";
import { pairUp } from "./pair-up";

/** Which stacks and resources Terraform takes for the same before and after. */
export class StackPairs {
  readonly pairs: readonly (readonly [Stack, Stack])[];
  private readonly successors: Map<string, Stack>;
  private readonly byAddress = new Map<string, Resource>();

  constructor(before: Deployment, after: Deployment) {
    const isSingle = before.stacks.length === 1 && after.stacks.length === 1;
    this.pairs = pairUp(before.stacks, after.stacks, [
      ({ name }) => name,
      ({ stateLocation }) => stateLocation,
      ({ resources }) => resources.find(({ type }) => type === "google_logging_metric")?.values.project,
      () => (isSingle ? "the only one" : undefined),
    ]).pairs;
    this.successors = new Map(this.pairs.map(([old, fresh]) => [old.name, fresh]));
    for (const resource of after.resources) {
      for (const address of [resource.address, ...resource.movedFrom])
        this.byAddress.set(`${resource.stack} ${withoutFirstIndex(address)}`, resource);
    }
  }

  /** The resource that takes over an old one's place in state. */
  successorOf({ stack, address }: Resource): Resource | undefined {
    const successor = this.successors.get(stack);
    return successor && this.byAddress.get(`${successor.name} ${withoutFirstIndex(address)}`);
  }
}

/** Whether Terraform sees one resource in both, if their stacks share a state. */
export function keepsAddress(old: Resource, fresh: Resource): boolean {
  return old.address === fresh.address || fresh.movedFrom.includes(old.address);
}
