import type { Sink } from "../../deployment/model";
import type { MonitoringSetup } from "../../deployment/monitoring-setup";
import type { ResourceName } from "../../google/resource-name";

export interface SinkWithoutChildren {
  readonly id: "sink-without-children";
  readonly source: ResourceName;
}

/** Most accesses are logged in projects, which a folder's or organization's sink leaves out by default. */
export function sinkWithoutChildren(sink: Sink, setup: MonitoringSetup): SinkWithoutChildren[] {
  if (sink.doubt || setup.isGeneral(sink) || setup.subjectOf(sink) !== "access") return [];
  if (sink.source.kind === "project" || sink.includeChildren) return [];
  return [{ id: "sink-without-children", source: sink.source }];
}
