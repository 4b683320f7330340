import { BUILT_IN_SINKS } from "../../google/api-limits";
import { parseDestination } from "../../google/destinations";
import { teamInDescription } from "../../google/generated-names";
import { parsePrincipal } from "../../google/principal";
import { containerName, ResourceName, type ContainerKind } from "../../google/resource-name";
import { printText } from "../../util/text";
import { Filter } from "../filter";
import { mayBeOneProject } from "../grant-scope";
import type { Sink } from "../model";
import type { Resource } from "../terraform/resource";
import { declared } from "./declared";

/** Each type of sink, with the kind of its source and the argument that names it. */
const SOURCES: Readonly<Record<string, readonly [ContainerKind, string]>> = {
  google_logging_project_sink: ["project", "project"],
  google_logging_folder_sink: ["folder", "folder"],
  google_logging_organization_sink: ["organization", "org_id"],
};

/** A built-in sink writes to its own project's bucket, which tells that a number and an id are one project. */
function ownProjectOf(sink: ResourceName, bucket: ResourceName): ResourceName | undefined {
  const isBuiltIn = BUILT_IN_SINKS.includes(printText(sink.id)) && bucket.id === sink.id;
  return isBuiltIn && mayBeOneProject(sink.container, bucket.container) ? bucket.container : undefined;
}

export function readSink(resource: Resource): Sink | undefined {
  const [kind, argument = ""] = SOURCES[resource.type] ?? [];
  if (!kind) return undefined;
  return declared(resource, (sink) => {
    const name = ResourceName.of("sink", sink.text("name"), containerName(kind, sink.text(argument)));
    const destination = parseDestination(sink.text("destination"));
    const writer = sink.text("custom_writer_identity") || sink.text("writer_identity");
    return {
      name,
      source: ownProjectOf(name, destination.name) ?? containerName(kind, sink.text(argument)),
      includeChildren: sink.flag("include_children"),
      intercepts: sink.flag("intercept_children"),
      disabled: sink.flag("disabled"),
      filter: Filter.ofSink(sink.text("filter")),
      exclusions: sink
        .blocks("exclusions")
        .filter((exclusion) => !exclusion.flag("disabled"))
        .map((exclusion) => Filter.ofSink(exclusion.text("filter"))),
      destination: destination.name,
      destinationKind: destination.kind,
      writer: writer === "" ? undefined : parsePrincipal(writer),
      usesSharedWriter: kind === "project" && !sink.flag("unique_writer_identity", true),
      team: teamInDescription(sink.caption("description")),
    };
  });
}
