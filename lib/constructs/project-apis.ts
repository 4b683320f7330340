import { ProjectService } from "@cdktf/provider-google/lib/project-service";
import { Construct } from "constructs";
import type { Sink } from "../policy/sink";
import { cached } from "../util/collections";
import { Resources } from "./resources";
import type { ProjectProps } from "./validate";
import { Wait } from "./wait";

const AGENT_DELAY_SECONDS = 120;

/** Enables each API once, when a part first asks for it. */
export class ProjectApis extends Construct {
  readonly services = new Map<string, ProjectService>();
  private readonly agentWaits = new Map<ProjectService, Wait>();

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

  /** The waits after which the service agents of these APIs exist. The provider cannot create an agent itself. */
  awaitAgents(apis: readonly string[]): Wait[] {
    return this.enable(apis).map((service) =>
      cached(this.agentWaits, service, () => {
        const id = `${service.node.id}-agent`;
        const wait = new Resources(this, {}).add(Wait, id, { seconds: AGENT_DELAY_SECONDS });
        return wait.follow("api", service);
      }),
    );
  }
}

/** The APIs whose service agents a sink grants something to, or deploys through. */
export function agentsOfSink({ pubsub }: Sink): string[] {
  if (pubsub?.function) return ["pubsub", "eventarc"];
  return pubsub?.push || pubsub?.deadLetter ? ["pubsub"] : [];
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
