import { identitiesOf } from "../../deployment/identity";
import type { Resource } from "../../deployment/terraform/resource";
import type { Comparison } from "../comparison";
import { pairUp, type Pairing } from "../pair-up";

/**
 * The blocks that the monitoring depends on, before or after: paired by their place in state, by what another
 * comparer has taken for the same, or by what they are in Google Cloud.
 */
export function pairResources(comparison: Comparison): Pairing<Resource> {
  const { before, after, stacks, counterparts, oldDependencies, freshDependencies } = comparison;
  // State and plans hold nothing but resources, so the other blocks can be compared only between configurations.
  const allBlocks = [before, after].flatMap(({ deployment }) => deployment.resources);
  const isComparable = allBlocks.every(({ isConfiguration }) => isConfiguration)
    ? () => true
    : ({ address, type }: Resource) => type.startsWith("google_") && !address.startsWith("data.");

  const pairs: [Resource, Resource][] = [];
  const removed = new Set([...oldDependencies].filter(isComparable));
  const added = new Set([...freshDependencies].filter(isComparable));
  const pair = (old: Resource, fresh: Resource): void => {
    pairs.push([old, fresh]);
    removed.delete(old);
    added.delete(fresh);
  };

  for (const old of before.deployment.stacks.flatMap(({ blocks }) => [...blocks.values()])) {
    const fresh = stacks.successorOf(old);
    if (fresh && (removed.has(old) || added.has(fresh))) pair(old, fresh);
  }
  for (const [old, fresh] of counterparts) if (added.has(fresh)) pair(old, fresh);
  if (removed.size > 0 && added.size > 0) {
    const identities = { before: identitiesOf(before.deployment), after: identitiesOf(after.deployment) };
    const same = pairUp([...removed], [...added], [(resource, side) => identities[side].get(resource)]);
    for (const [old, fresh] of same.pairs) pair(old, fresh);
  }
  return { pairs, removed: [...removed], added: [...added] };
}
