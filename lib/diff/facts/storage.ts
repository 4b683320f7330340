import type { Doubt } from "../../deployment/doubt";
import type { ResourceName } from "../../google/resource-name";
import type { About, Changed } from "./shapes";

/** The places that hold entries and counts. */
export type StorageFact =
  | About<"copy-added" | "copy-removed" | "writer-revoked" | "store-replaced", ResourceName>
  /** `project` is absent if the owner of the destination cannot be told. */
  | About<"copy-outside", ResourceName, { project?: ResourceName }>
  | { readonly kind: "copy-renamed"; readonly before: ResourceName; readonly after: ResourceName }
  /** `address` is absent for a store whose entries are only passing through. */
  | About<"store-destroyed", ResourceName, { address?: string }>
  /** A store or metric of the code that Google Cloud does not have. */
  | About<"not-live", ResourceName>
  | About<"store-unreadable", ResourceName, { doubt: Doubt }>
  | Changed<"kept-days" | "retained-days", ResourceName, number>
  | Changed<"locked" | "protected", ResourceName, boolean>
  | About<"metric-deleted" | "metric-relabelled" | "metric-readdressed", ResourceName>
  | About<"metric-renamed", ResourceName, { after: ResourceName }>;
