import { ProjectService } from "@cdktf/provider-google/lib/project-service";
import { Construct } from "constructs";
import type { Sink } from "../policy/sink";
import { cached } from "../util/collections";
import { Resources } from "./resources";
import type { ProjectProps } from "./validate";

/** Enables each API once, when a part first asks for it. */
export class ProjectApis extends Construct {
  readonly services = new Map<string, ProjectService>();

  constructor(
    scope: Construct,
    id: string,
    private readonly props: ProjectProps,
  ) {
    super(scope, id);
  }

  enable(apis: readonly string[]): ProjectService[] {
    return apis.map((api) =>
      cached(this.services, api, () =>
        new Resources(this, this.props).add(ProjectService, api, {
          project: this.props.project,
          service: `${api}.googleapis.com`,
          // The provider's default would switch the API off for everything else in the project.
          disableOnDestroy: false,
        }),
      ),
    );
  }
}

export function apisOfSink({ pubsub, bigquery, storage, logBucket }: Sink): string[] {
  return [
    "logging",
    ...(pubsub ? ["pubsub"] : []),
    ...(pubsub?.push || pubsub?.function ? ["iam"] : []),
    ...(pubsub?.function
      ? ["artifactregistry", "cloudbuild", "cloudfunctions", "eventarc", "run", "storage"]
      : []),
    ...(bigquery || logBucket?.analytics ? ["bigquery"] : []),
    ...(storage ? ["storage"] : []),
  ];
}
