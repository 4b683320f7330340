import { BigqueryDataset } from "@cdktf/provider-google/lib/bigquery-dataset";
import { BigqueryDatasetIamMember } from "@cdktf/provider-google/lib/bigquery-dataset-iam-member";
import type { ITerraformDependable } from "cdktf";
import { WRITER_ROLES } from "../../log/monitoring";
import type { BigQueryOptions } from "../../policy/sink";
import { DAY } from "../../util/time";
import { claimName } from "../names";
import type { Resources } from "../resources";
import { splitName, type Destination, type Writer } from "./destination";

export class BigQueryDestination implements Destination {
  readonly kind = "bigquery";
  readonly uri: string;
  readonly project: string;
  readonly ready: ITerraformDependable[] = [];
  readonly names: Record<string, string>;
  readonly dataset?: BigqueryDataset;
  private readonly datasetId: string;

  constructor(
    resources: Resources,
    home: string,
    name: string,
    { existing, location = "US", retentionDays }: BigQueryOptions,
  ) {
    const { project, id } =
      existing === undefined ? { project: home, id: name.replaceAll("-", "_") } : splitName(existing);
    this.project = project;
    this.datasetId = id;
    this.uri = `bigquery.googleapis.com/projects/${project}/datasets/${id}`;
    this.names = { dataset: `${project}.${id}` };
    if (existing !== undefined) return;

    claimName(resources.scope, `the dataset ${project}.${id}`);
    this.dataset = resources.add(BigqueryDataset, "dataset", {
      project,
      datasetId: id,
      location,
      description: "Access Transparency entries",
      defaultPartitionExpirationMs: retentionDays && retentionDays * DAY * 1000,
      deleteContentsOnDestroy: false,
    });
    this.ready.push(this.dataset);
  }

  grant(resources: Resources, { member }: Writer): BigqueryDatasetIamMember {
    const { project, datasetId } = this;
    return resources.add(BigqueryDatasetIamMember, "data-editor", {
      project,
      datasetId,
      role: WRITER_ROLES.bigquery,
      member,
    });
  }
}
