import { BigqueryDataset } from "@cdktf/provider-google/lib/bigquery-dataset";
import { BigqueryDatasetIamMember } from "@cdktf/provider-google/lib/bigquery-dataset-iam-member";
import type { ITerraformDependable } from "cdktf";
import { DESTINATIONS, destinationUri } from "../../google/destinations";
import type { ResolvedDataset } from "../../policy/sink";
import { DAY } from "../../util/time";
import { checkImport, currentArgument, following } from "../terraform/adoption";
import { renewedWith } from "../terraform/lifecycle";
import { claimName, nameIn } from "../terraform/names";
import type { Resources } from "../terraform/resources";
import { projectAndIdOf, type Destination, type Writer } from "./destination";

export class BigQueryDestination implements Destination {
  readonly kind = "dataset";
  readonly project: string;
  readonly ready: ITerraformDependable[] = [];
  readonly resource?: BigqueryDataset;
  private readonly givenId: string;

  constructor(
    resources: Resources,
    home: string,
    name: string,
    { existing, location, retentionDays }: ResolvedDataset,
  ) {
    const { project, id } = existing
      ? projectAndIdOf(existing)
      : { project: home, id: name.replaceAll("-", "_") };
    this.project = project;
    this.givenId = id;
    if (existing) return;

    claimName(resources.scope, `the dataset ${project}.${id}`);
    this.resource = resources.add(BigqueryDataset, "dataset", {
      project,
      datasetId: id,
      location,
      description: "Access Transparency entries",
      defaultPartitionExpirationMs: retentionDays && retentionDays * DAY * 1000,
      deleteContentsOnDestroy: false,
    });
    this.ready.push(this.resource);
    checkImport(this.resource, "datasetId", () => ({ name: this.datasetId, project }));
  }

  get uri(): string {
    return destinationUri(this.kind, nameIn(this.project, "dataset", this.datasetId));
  }

  get names(): { dataset: string } {
    return { dataset: `${this.project}.${this.datasetId}` };
  }

  private get datasetId(): string {
    const { resource } = this;
    return resource ? currentArgument(resource, "dataset_id", resource.datasetIdInput) : this.givenId;
  }

  grant(resources: Resources, { member }: Writer): BigqueryDatasetIamMember {
    return resources.add(BigqueryDatasetIamMember, "data-editor", {
      project: this.project,
      datasetId: following(this.resource, () => this.datasetId),
      role: DESTINATIONS.dataset.writerRole,
      member,
      lifecycle: renewedWith(this.resource),
    });
  }
}
