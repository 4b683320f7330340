import { LoggingFolderSink } from "@cdktf/provider-google/lib/logging-folder-sink";
import { LoggingOrganizationSink } from "@cdktf/provider-google/lib/logging-organization-sink";
import { LoggingProjectSink } from "@cdktf/provider-google/lib/logging-project-sink";
import { ProjectIamMember } from "@cdktf/provider-google/lib/project-iam-member";
import { conditional, Op, Token, type TerraformResource, type TerraformResourceLifecycle } from "cdktf";
import { Construct } from "constructs";
import { DESTINATIONS } from "../google/destinations";
import { hasToken } from "../policy/tokens";
import { parentName, type Source, type Watched } from "../policy/watch";
import { inProjects } from "../query/access-queries";
import type { Query } from "../query/tree";
import { following } from "./adoption";
import type { Destination } from "./destinations/destination";
import { filterText } from "./filter-text";
import { sourceId } from "./grants";
import { replacedOnChange } from "./lifecycle";
import { claimName } from "./names";
import type { Resources } from "./resources";
import { stableText } from "./terraform-text";

/** One source's sink, with the grants of its writer. */
export interface Route {
  /** `projects/ID`, `folders/N` or `organizations/N`. */
  readonly source: string;
  readonly sink: LoggingProjectSink | LoggingFolderSink | LoggingOrganizationSink;
  readonly grants: readonly TerraformResource[];
}

export interface RouteOptions {
  readonly name: string;
  readonly description: string;
  readonly watched: Watched;
  readonly destination: Destination;
  readonly query: Query;
  /** @default true */
  readonly includeChildren?: boolean;
  /** Whether a later deploy can give the sinks another kind of destination. */
  readonly destinationCanChange?: boolean;
}

/** One sink for each source, each at an address of its own. */
export function addRoutes(parent: Resources, options: RouteOptions): Route[] {
  const { name, description, watched, destination, includeChildren = true } = options;
  const config = {
    name,
    description,
    destination: following(destination.resource, () => destination.uri),
    filter: filterText(options.query),
    bigqueryOptions: destination.kind === "bigquery" ? { usePartitionedTables: true } : undefined,
    dependsOn: [...destination.ready],
  };
  const excludes = includeChildren && watched.excluded.length > 0;
  const aggregated = {
    ...config,
    includeChildren,
    exclusions: excludes
      ? [{ name: "excluded-projects", filter: filterText(inProjects(watched.excluded)) }]
      : undefined,
  };

  const projectLifecycle = writerLifecycle(parent, options);

  return watched.sources.map((source) => {
    const resources = parent.within(new Construct(parent.scope, sourceId(parent.scope, source)));
    claimName(parent.scope, `the sink ${name} of ${parentName(source)}`);
    const sink =
      source.kind === "project"
        ? resources.add(LoggingProjectSink, "sink", {
            ...config,
            project: source.id,
            uniqueWriterIdentity: true,
            lifecycle: projectLifecycle,
          })
        : source.kind === "folder"
          ? resources.add(LoggingFolderSink, "sink", { ...aggregated, folder: source.id })
          : resources.add(LoggingOrganizationSink, "sink", {
              ...aggregated,
              orgId: source.id,
              lifecycle: organizationLifecycle(resources, source.id),
            });
    return {
      source: parentName(source),
      sink,
      grants: grantWriter(resources, source, sink.writerIdentity, options),
    };
  });
}

/**
 * A project's sink into its own log bucket has no writer, and the provider does not expect it to get one when its
 * destination changes: the grant to nobody fails the plan. Only a new sink has a writer that is yet to be known.
 */
function writerLifecycle(
  resources: Resources,
  { watched, destination, destinationCanChange }: RouteOptions,
): TerraformResourceLifecycle | undefined {
  if (!destinationCanChange || !watched.sources.some(({ kind }) => kind === "project")) return undefined;
  const project = destination.kind === "logBucket" ? destination.project : "none";
  return replacedOnChange(resources, "project-without-writer", { project });
}

/** The provider answers a new `org_id` by patching the old sink. A literal id has an address of its own. */
function organizationLifecycle(resources: Resources, id: string): TerraformResourceLifecycle | undefined {
  return hasToken(id) ? replacedOnChange(resources, "organization", { id }) : undefined;
}

function grantWriter(
  resources: Resources,
  source: Source,
  member: string,
  { name, destination }: RouteOptions,
): TerraformResource[] {
  const { project } = destination;
  let count: number | undefined;
  // A project's sink into a log bucket of that same project has no writer, and a grant to nobody fails.
  if (destination.kind === "logBucket" && source.kind === "project") {
    if (stableText(resources.scope, source.id) === stableText(resources.scope, project)) return [];
    if (hasToken(source.id + project)) count = Token.asNumber(conditional(Op.eq(source.id, project), 0, 1));
  }
  return [
    destination.grant(resources, { member, sinkName: name, count }),
    resources.add(ProjectIamMember, "log-writer", {
      project,
      role: DESTINATIONS.project.writerRole,
      member,
      // All sinks of a source share one writer. A condition that always holds makes this binding the
      // sink's own, so that removing another sink does not take it away.
      condition: { title: name, expression: 'request.time > timestamp("2000-01-01T00:00:00Z")' },
      count,
    }),
  ];
}
