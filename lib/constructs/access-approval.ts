import { FolderAccessApprovalSettings } from "@cdktf/provider-google/lib/folder-access-approval-settings";
import { OrganizationAccessApprovalSettings } from "@cdktf/provider-google/lib/organization-access-approval-settings";
import { ProjectAccessApprovalSettings } from "@cdktf/provider-google/lib/project-access-approval-settings";
import { Construct } from "constructs";
import { accessApprovalShape, approvalEmails, type AccessApprovalOptions } from "../policy/operations";
import { anything } from "../policy/schemas";
import { checkWatch, parentName, type Watch } from "../policy/watch";
import { unique } from "../util/collections";
import { grantOn, sourceId, type SourceGrant } from "./grants";
import { claimName } from "./names";
import { Resources } from "./resources";
import { projectShape, validate, type ProjectProps } from "./validate";

/** The props of `AccessApproval`. */
export interface AccessApprovalProps extends ProjectProps, AccessApprovalOptions {
  /**
   * What to enrol. Projects below an enrolled folder or organization are enrolled too, even excluded ones.
   *
   * @default the project itself
   */
  readonly watch?: Watch;
}

/** Enrolment in Access Approval for all services, with its approvers. Destroying it un-enrols. */
export class AccessApproval extends Construct {
  readonly settings: (
    ProjectAccessApprovalSettings | FolderAccessApprovalSettings | OrganizationAccessApprovalSettings
  )[] = [];
  readonly grants: SourceGrant[] = [];

  constructor(scope: Construct, id: string, props: AccessApprovalProps) {
    super(scope, id);
    const options = validate(
      this,
      { ...projectShape, ...accessApprovalShape, watch: anything },
      props,
      (check, fields) => ({
        ...checkWatch(check.at("watch"), fields.watch, fields.project),
        emails: approvalEmails(check, fields),
      }),
    );
    const resources = new Resources(this, options);

    for (const source of options.derived.sources) {
      claimName(this, `the one Access Approval setting of ${parentName(source)}`, "Enrol it once.");
      const grants = unique(options.approvers).map((member) =>
        grantOn(resources, source, "roles/accessapproval.approver", member),
      );
      const config = {
        enrolledServices: [{ cloudProduct: "all", enrollmentLevel: "BLOCK_ALL" }],
        notificationEmails: options.derived.emails,
        // Enrolled without an approver, support would wait for an answer that nobody can give.
        dependsOn: grants,
      };
      const address = sourceId(this, source);
      this.grants.push(...grants);
      this.settings.push(
        source.kind === "project"
          ? resources.add(ProjectAccessApprovalSettings, address, { ...config, projectId: source.id })
          : source.kind === "folder"
            ? resources.add(FolderAccessApprovalSettings, address, { ...config, folderId: source.id })
            : resources.add(OrganizationAccessApprovalSettings, address, {
                ...config,
                organizationId: source.id,
              }),
      );
    }
  }
}
