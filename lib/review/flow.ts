import { toldBy } from "../deployment/describe-alert";
import type { Alert, Sink } from "../deployment/model";
import type { Monitoring } from "../deployment/monitoring-setup";
import type { Origin } from "../deployment/log-router";
import { groupBy, unique } from "../util/collections";
import { countOf } from "../util/words";
import { placeName } from "../deployment/log-storage";

/** One step on an entry's way from its source to a person or a store. */
export type Edge = readonly [from: string, to: string];

export function flowOf(monitoring: Monitoring, alerts: readonly Alert[], sinks: readonly Sink[]): Edge[] {
  const name = (place: string): string => placeName(place).replace(/^the /, "");
  const sources = (origins: readonly Origin[]): string[] =>
    [
      ...groupBy(unique(origins.map(({ parent }) => parent)), (parent) => parent.split("s/")[0] ?? ""),
    ].flatMap(([kind, parents]) =>
      parents.length > 3 ? [countOf(parents.length, kind)] : parents.map(name),
    );
  const edges: Edge[] = [
    ...[...groupBy(sinks, ({ destination }) => destination)].flatMap(([destination, same]) =>
      sources(same).map((from): Edge => [from, name(destination)]),
    ),
    ...alerts.flatMap((alert) => {
      const node = `alert ${alert.name}`;
      const { origins, blocked } = monitoring.routing.alert(alert);
      const bucket =
        alert.condition.kind === "threshold" && !blocked ? alert.condition.metric?.bucket : undefined;
      return [
        ...(bucket ? [name(bucket)] : sources(origins)).map((from): Edge => [from, node]),
        ...toldBy(alert).map((channel): Edge => [node, `channel ${channel.name}`]),
      ];
    }),
  ];
  return [...groupBy(edges, (edge) => edge.join("\0"))]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([, [edge]]) => edge);
}

/** The flow in Mermaid. Labels hold only letters, digits and entities, so no name can end one. */
export function mermaid(edges: readonly Edge[]): string[] {
  const nodes = unique(edges.flat());
  const label = (text: string): string =>
    text.replace(/[^\p{L}\p{N} .,_-]/gu, (char) => `#${char.codePointAt(0)};`);
  return [
    "```mermaid",
    "flowchart LR",
    ...nodes.map((node, index) => `  n${index}["${label(node)}"]`),
    ...edges.map(([from, to]) => `  n${nodes.indexOf(from)} --> n${nodes.indexOf(to)}`),
    "```",
  ];
}
