import type { Doubt } from "../deployment/doubt";
import type { ResourceName } from "../google/resource-name";

/** Why it cannot be told whether a project is watched. */
export type UndecidedCause =
  /** `top` is the highest known of the project and its ancestors. */
  | { readonly kind: "ancestors"; readonly top: ResourceName }
  /** The inventory has only its number, while sources and filters go by id. */
  | { readonly kind: "no-id" }
  | { readonly kind: "doubt"; readonly doubt: Doubt };
