import type { Resource } from "../../deployment/terraform/resource";

/** Why a resource could not be compared with what runs. */
export type NotCheckedReason =
  /** The inventory has no complete list of its kind for its place. */
  | "not-listed"
  /** The inventory lacks the IAM policy that would hold the grant. */
  | "no-iam-policy"
  /** It exists, but the inventory lacks its IAM policy, which would show readers that the code does not have. */
  | "readers-not-listed"
  /** No listing that is read holds resources of its type. */
  | "type-not-read"
  /** Its name or project is not known before apply. */
  | "unknown-name"
  /** The grant's member, role or condition is not known before apply, and the inventory does not tell it. */
  | "unknown-member"
  /** Several live objects could be it. */
  | "ambiguous"
  /** It exists, but some of its arguments are not known before apply, or not shown by Google. */
  | "unknown-value";

export interface NotChecked {
  readonly stack: string;
  readonly address: string;
  readonly type: string;
  readonly why: NotCheckedReason;
  /** The arguments that were not compared, if the others were. */
  readonly arguments?: readonly string[];
}

export function notChecked({ stack, address, type }: Resource, why: NotCheckedReason): NotChecked {
  return { stack, address, type, why };
}
