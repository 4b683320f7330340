import { FolderIamMember } from "@cdktf/provider-google/lib/folder-iam-member";
import { OrganizationIamMember } from "@cdktf/provider-google/lib/organization-iam-member";
import { ProjectIamMember } from "@cdktf/provider-google/lib/project-iam-member";
import type { Source } from "../../policy/watch";
import { claimGrant, safeId, sourceId } from "../terraform/names";
import type { Resources } from "../terraform/resources";

/** An additive IAM grant on a project, folder or organization. */
export type SourceGrant = ProjectIamMember | FolderIamMember | OrganizationIamMember;

export interface Condition {
  readonly title: string;
  readonly expression: string;
}

/** Grants a role on a source, at an address that depends on the source and the member alone. */
export function grantOn(
  resources: Resources,
  source: Source,
  role: string,
  member: string,
  condition?: Condition,
): SourceGrant {
  const { scope } = resources;
  const id = `${sourceId(scope, source)}_${safeId(scope, member)}`;
  const grant = { role, member, condition };
  const title = condition ? ` (${condition.title})` : "";
  claimGrant(scope, `${role} for ${member} on ${source.fullName}${title}`);
  switch (source.kind) {
    case "project":
      return resources.add(ProjectIamMember, id, { ...grant, project: source.id });
    case "folder":
      return resources.add(FolderIamMember, id, { ...grant, folder: source.fullName });
    case "organization":
      return resources.add(OrganizationIamMember, id, { ...grant, orgId: source.id });
  }
}
