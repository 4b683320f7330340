// The reasons, permissions and methods that Google documents for an access. It can add to each at any time.

/** Any string. `string & {}` keeps the known ones from merging into `string`, so an editor still suggests them. */
export type Open<Known extends string> = Known | (string & {});

/** Each documented reason code with its meaning. */
export const REASONS = {
  CUSTOMER_INITIATED_SUPPORT: "someone in your organization opened a support case",
  GOOGLE_INITIATED_SERVICE: "Google is debugging or repairing its service, or an account manager is at work",
  THIRD_PARTY_DATA_REQUEST: "Google is answering a legal request or legal process",
  GOOGLE_INITIATED_REVIEW: "Google is running a security, fraud, abuse or compliance review",
  GOOGLE_RESPONSE_TO_PRODUCTION_ALERT: "Google is handling an outage or a threat to reliability",
  CLOUD_INITIATED_ACCESS: "the operator of a Google Cloud Dedicated region started the access",
  REASON_UNSPECIFIED: "no reason was recorded",
} as const;

/** A reason code that Google documents. */
export type KnownReason = keyof typeof REASONS;
/** The code of Google's justification for an access: a key of `REASONS`, or one that Google adds later. */
export type Reason = Open<KnownReason>;
/** The keys of `REASONS`. */
export const REASON_CODES = Object.keys(REASONS) as KnownReason[];

/** The kinds of permission that an access can use. */
export const PERMISSIONS = ["ADMIN_READ", "ADMIN_WRITE", "DATA_READ", "DATA_WRITE"] as const;
/** The kind of permission that an access used: one of `PERMISSIONS`, or one that Google adds later. */
export type Permission = Open<(typeof PERMISSIONS)[number]>;

/** The methods of Google's internal tools that leave content unchanged. */
export const READ_ONLY_INTERNAL_METHODS = [
  "GoogleInternal.Read",
  "GoogleInternal.List",
  "GoogleInternal.Get",
  "GoogleInternal.Query",
] as const;
/** The methods of public APIs that leave content unchanged, without their service's prefix. */
export const READ_ONLY_API_METHODS = ["List", "Get", "BatchGet", "Search"] as const;

/** A login to a machine over SSH. */
export const SSH = "GoogleInternal.SSH";
/** A login to the control plane of a GKE cluster. */
export const CONTROL_PLANE_SSH = "GoogleInternal.SSH.Master";

/** The documented methods. API methods can also appear behind their service's prefix. */
export const METHODS = [
  ...READ_ONLY_INTERNAL_METHODS,
  "GoogleInternal.Write",
  "GoogleInternal.Create",
  "GoogleInternal.Update",
  "GoogleInternal.Delete",
  SSH,
  CONTROL_PLANE_SSH,
  ...READ_ONLY_API_METHODS,
  "Create",
  "Update",
  "Delete",
  "Cancel",
  "Move",
  "Undelete",
] as const;
/** What was done in an access: one of `METHODS`, or any other method of an API. */
export type Method = Open<(typeof METHODS)[number]>;
