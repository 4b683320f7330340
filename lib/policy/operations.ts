import type { Checker } from "./checker";
import { email, member, type Member } from "./identifiers";
import { LIMITS } from "../google/limits";
import { routingShape, type AlertRule, type Routing } from "./rule";
import { list, text, where } from "./schemas";

/** Fire drills. Anyone who can write logs in a watched resource can then raise a false alarm. */
export interface DrillOptions {
  /**
   * Members who get Logs Writer on everything watched, so that they can run a drill.
   *
   * @default nobody is granted anything
   */
  readonly runners?: readonly Member[];
}

/** Alerts on changes to the monitoring itself, and on sinks that fail. Their `severity` is `ERROR` unless set. */
export interface TamperOptions extends Routing {
  /**
   * The accounts, by email, whose changes are expected and raise nothing.
   *
   * @default every change raises an alert, your own deploys too
   */
  readonly deployers?: readonly string[];
}

/** Enrolment in Access Approval. Destroying it un-enrols. */
export interface AccessApprovalOptions {
  /** Members who get the Access Approval Approver role. */
  readonly approvers: readonly Member[];
  /**
   * Addresses that Google asks for approval.
   *
   * @default those of the approvers that are users or groups
   */
  readonly emails?: readonly string[];
}

export const drillShape = { runners: list(member).optional() };

const deployer = where(
  text,
  (value) =>
    /^(group|domain):/.test(value) && "an audit log names the account, never its group. List each account.",
)
  .transform((value) => value.replace(/^(user|serviceAccount):/, ""))
  .pipe(email);

export const tamperShape = { ...routingShape, deployers: list(deployer).optional() };

export const accessApprovalShape = { approvers: list(member), emails: list(email).optional() };

/** The alert that comes with Access Approval. A rule of this name in `alerts` replaces it. */
export const APPROVAL_ALERTS: Readonly<Record<string, AlertRule>> = {
  unapprovedAccess: { when: { approved: false }, per: ["project"], severity: "ERROR" },
};

export function approvalEmails(
  check: Checker,
  { approvers = [], emails }: Partial<AccessApprovalOptions>,
): string[] {
  const addresses = [
    ...new Set(emails ?? approvers.flatMap((name) => /^(?:user|group):(.+)$/.exec(name)?.[1] ?? [])),
  ].sort();
  if (addresses.length > LIMITS.approvalEmails) {
    check.fault(
      `has ${addresses.length} addresses, but Access Approval allows ${LIMITS.approvalEmails}. Use a group.`,
    );
  }
  if (addresses.length === 0 && approvers.length > 0) {
    check.fault("would send Google's requests to nobody, as no approver is a user: or group:. Set emails.");
  }
  return addresses;
}
