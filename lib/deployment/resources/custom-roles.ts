import { concat, unknownAttribute } from "../../util/text";
import type { CustomRole } from "../model";
import { withoutFirstIndex, type Resource } from "../terraform/resource";
import { containerName } from "../../google/resource-name";
import { declared } from "./declared";
import { projectOf } from "./names";

const TYPES = ["google_project_iam_custom_role", "google_organization_iam_custom_role"];

export function readCustomRole(resource: Resource): CustomRole | undefined {
  if (!TYPES.includes(resource.type)) return undefined;
  return declared(resource, (role) => {
    const organization = role.text("org_id");
    const parent = organization ? containerName("organization", organization) : projectOf(role);
    const address = withoutFirstIndex(resource.address);
    return {
      fullName: concat(parent.fullName, "/roles/", role.text("role_id")),
      references: [unknownAttribute(address, "name"), unknownAttribute(address, "id")],
      permissions: role.text("stage") === "DISABLED" ? [] : role.knownTexts("permissions"),
    };
  });
}
