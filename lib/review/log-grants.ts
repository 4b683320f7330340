import type { Grant } from "../deployment/model";
import { isUnknown } from "../util/text";

/** Whether a grant is about logs. A project, folder or organization has many grants that are not. */
export function concernsLogs({ target, role, principal }: Grant): boolean {
  if (!target.isContainer) return true;
  if (isUnknown(role) || role.startsWith("roles/logging.")) return true;
  return (
    principal.kind === "sinkWriter" || (principal.kind === "serviceAgent" && principal.service === "logging")
  );
}
