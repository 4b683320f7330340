import type { Hierarchy } from "../deployment/hierarchy";
import { parseResourceName, type ResourceName } from "../google/resource-name";
import type { AssetSpread, FileFacts } from "./facts";
import type { Listing } from "./inventory";
import { containerIn, movedTo } from "./names";

/** A full name with its project's id, if that is known. */
export function canonicalName(name: string, hierarchy: Hierarchy): string {
  const container = containerIn(name);
  return container?.hasProjectNumber ? movedTo(hierarchy.canonical(container), name) : name;
}

/** Where the files are complete, with projects named by id. */
export function mergeListings(files: readonly FileFacts[], hierarchy: Hierarchy): Listing[] {
  const hasUnnumbered = hierarchy.projects.some(({ projectNumber }) => !projectNumber);
  return files.flatMap((facts) => {
    const inferred = facts.spreads.flatMap((spread) => listingOf(spread, hierarchy) ?? []);
    const listings = [...facts.listings, ...inferred].map((listing) => withProjectId(listing, hierarchy));
    // What is filed under a bare number may belong to a project that is known only by id, and would seem to be missing there.
    const isAmbiguous = hasUnnumbered && namesBareNumber(facts, hierarchy);
    return isAmbiguous ? listings.filter(({ scope }) => scope.container?.kind === "project") : listings;
  });
}

function withProjectId(listing: Listing, hierarchy: Hierarchy): Listing {
  if (!listing.scope.hasProjectNumber) return listing;
  return { ...listing, scope: parseResourceName(canonicalName(listing.scope.toString(), hierarchy)) };
}

function namesBareNumber({ objects, policies }: FileFacts, hierarchy: Hierarchy): boolean {
  return [...objects, ...policies].some(
    ({ name }) => containerIn(canonicalName(name, hierarchy))?.hasProjectNumber,
  );
}

/** Whatever was asked for, it was no smaller than the lowest place that holds all the assets. */
function listingOf({ content, kinds, places }: AssetSpread, hierarchy: Hierarchy): Listing | undefined {
  let common: readonly ResourceName[] | undefined;
  for (const place of places) {
    const chain = [hierarchy.canonical(place), ...hierarchy.ancestryOf(place).ancestors];
    common = common?.filter((name) => chain.includes(name)) ?? chain;
  }
  const scope = common?.[0];
  return scope && { content, kinds: [...kinds], scope, includesChildren: true };
}
