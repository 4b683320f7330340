import { containerName, type ContainerKind } from "../../google/resource-name";
import type { Declared, Enrolment } from "../model";
import { Attributes } from "../terraform/attributes";
import type { Resource } from "../terraform/resource";
import { declared } from "./declared";

const CONTAINER_KINDS: readonly ContainerKind[] = ["project", "folder", "organization"];

export function readEnrolment(resource: Resource): Enrolment | undefined {
  const kind = CONTAINER_KINDS.find(
    (candidate) => resource.type === `google_${candidate}_access_approval_settings`,
  );
  if (!kind) return undefined;
  return declared(resource, (settings) => ({
    container: containerName(kind, settings.text(`${kind}_id`)),
    emails: settings.texts("notification_emails"),
  }));
}

/** A dashboard, if it mentions these logs. */
export function readDashboard(resource: Resource): Declared | undefined {
  if (resource.type !== "google_monitoring_dashboard") return undefined;
  const layout = new Attributes(resource.values).caption("dashboard_json");
  return /access.?transparency/i.test(layout) ? declared(resource, () => ({})) : undefined;
}
