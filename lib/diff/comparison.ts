import { dependenciesOf } from "../deployment/dependencies";
import type { MonitoringSetup } from "../deployment/monitoring-setup";
import type { Resource } from "../deployment/terraform/resource";
import { EntrySearch } from "./entry-search";
import { StackPairs } from "./stack-pairs";

/** The two sides of a diff, with what every kind of change needs to know of them. */
export class Comparison {
  readonly stacks: StackPairs;
  /** The old resources that the monitoring depends on. */
  readonly oldDependencies: ReadonlySet<Resource>;
  readonly search = new EntrySearch();
  /** For each old resource, the new one that a comparer has taken for it, perhaps at another address. */
  readonly counterparts = new Map<Resource, Resource>();

  constructor(
    readonly before: MonitoringSetup,
    readonly after: MonitoringSetup,
  ) {
    this.stacks = new StackPairs(before.deployment, after.deployment);
    this.oldDependencies = dependenciesOf(before);
  }
}
