import { FolderIamMember } from "@cdktf/provider-google/lib/folder-iam-member";
import { OrganizationIamMember } from "@cdktf/provider-google/lib/organization-iam-member";
import { ProjectIamMember } from "@cdktf/provider-google/lib/project-iam-member";
import type { Construct } from "constructs";
import { parentName, type Source } from "../policy/watch";
import { claimGrant, safeId } from "./names";
import type { Resources } from "./resources";

/** An additive IAM grant on a project, folder or organization. */
export type SourceGrant = ProjectIamMember | FolderIamMember | OrganizationIamMember;

export interface Condition {
  readonly title: string;
  readonly expression: string;
}

export function sourceId(scope: Construct, { kind, id, isHome }: Source): string {
  return isHome ? "home" : `${kind}-${safeId(scope, id)}`;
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
  claimGrant(
    scope,
    `${role} for ${member} on ${parentName(source)}${condition ? ` (${condition.title})` : ""}`,
  );
  switch (source.kind) {
    case "project":
      return resources.add(ProjectIamMember, id, { ...grant, project: source.id });
    case "folder":
      return resources.add(FolderIamMember, id, { ...grant, folder: parentName(source) });
    case "organization":
      return resources.add(OrganizationIamMember, id, { ...grant, orgId: source.id });
  }
}
