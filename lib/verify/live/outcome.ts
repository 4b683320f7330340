import type { Values } from "./api-values";
import type { NotCheckedReason } from "./not-checked";

/** What becomes of one resource of the code in the live deployment. */
export type Outcome =
  /** `undecided` has the arguments that could not be compared. */
  | { readonly kind: "found"; readonly values: Values; readonly undecided?: readonly string[] }
  | { readonly kind: "missing" }
  | { readonly kind: "not-checked"; readonly why: NotCheckedReason };
