import type { Grant } from "../../deployment/model";
import type { ResourceName } from "../../google/resource-name";
import { concernsLogs } from "../log-grants";

export interface AuthoritativeIam {
  readonly id: "authoritative-iam";
  readonly target: ResourceName;
}

/** An `_iam_binding` or `_iam_policy` removes the grants that it does not list, such as another sink's. */
export function authoritativeIam(grant: Grant): AuthoritativeIam[] {
  if (!grant.authoritative || !concernsLogs(grant)) return [];
  return [{ id: "authoritative-iam", target: grant.target }];
}
