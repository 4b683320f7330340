import type { ResourceName } from "../google/resource-name";
import { originatesIn } from "../query/access-queries";
import { not, source, type Query } from "../query/tree";

/** What lies below each folder and organization. Neither Terraform nor a log entry says. */
export interface Hierarchy {
  /** The projects and folders at any depth below a container; `undefined` if they are not known. */
  below(container: ResourceName): readonly ResourceName[] | undefined;
}

export const UNKNOWN_HIERARCHY: Hierarchy = { below: () => undefined };

const OF_ANY_PROJECT_OR_FOLDER = not(originatesIn("organizations"));

/** The entries that originate below a container. Where that is not known, every project and folder is taken to. */
export function entriesBelow(container: ResourceName, hierarchy: Hierarchy): Query {
  const below = hierarchy.below(container);
  return below ? source(...below.map(String)) : OF_ANY_PROJECT_OR_FOLDER;
}
