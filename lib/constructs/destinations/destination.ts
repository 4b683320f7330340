import type { ITerraformDependable, TerraformResource } from "cdktf";
import type { Resources } from "../resources";
import { expressionOver } from "../terraform-text";

/** Where a sink writes. Each kind brings the narrow grant that a writer needs there. */
export interface Destination {
  readonly kind: "pubsub" | "bigquery" | "storage" | "logBucket";
  /** The resource that the sinks write to, unless it is managed elsewhere. A user can still rename it. */
  readonly resource?: TerraformResource;
  /** The sinks' destination, by the resource's present name. */
  readonly uri: string;
  /** The project that owns it. */
  readonly project: string;
  /** What must exist before the first entry is sent, as none is sent twice. */
  readonly ready: readonly ITerraformDependable[];
  /** The names that a consumer needs, by the suffix of their output. */
  readonly names: Readonly<Record<string, string>>;
  grant(resources: Resources, writer: Writer): TerraformResource;
}

export interface Writer {
  readonly member: string;
  readonly sinkName: string;
  /** Set where only Terraform can tell whether the sink has a writer. */
  readonly count?: number;
}

/** The project and the id in `projects/PROJECT/COLLECTION/ID`, also where the whole name is one token. */
export function splitName(name: string): { project: string; id: string } {
  const segment = (index: number): string =>
    name.split("/")[index] ?? expressionOver(name, (value) => `element(split("/", ${value}), ${index})`);
  return { project: segment(1), id: segment(3) };
}
