import type { Edge, FlowNode } from "../../review/summary/flow";
import { unique } from "../../util/collections";
import { countOf } from "../../util/words";
import { barePlace } from "../words/places";

export type LabelledEdge = readonly [from: string, to: string];

/** The edges by the labels of their nodes, in alphabetical order. */
export function describeFlow(edges: readonly Edge[]): LabelledEdge[] {
  const labelled = edges.map(([from, to]): LabelledEdge => [describeNode(from), describeNode(to)]);
  return labelled.sort((a, b) => (a.join("\0") < b.join("\0") ? -1 : 1));
}

function describeNode(node: FlowNode): string {
  switch (node.kind) {
    case "place":
      return barePlace(node.name);
    case "sources":
      return countOf(node.count, node.of);
    case "alert":
      return `alert ${node.name}`;
    case "channel":
      return `channel ${node.name.toString()}`;
  }
}

/** The lines of a Mermaid diagram, which GitHub draws in a comment. */
export function flowDiagram(edges: readonly Edge[]): string[] {
  const labelled = describeFlow(edges);
  const labels = unique(labelled.flat());
  return [
    "```mermaid",
    "flowchart LR",
    ...labels.map((label, index) => `  n${index}["${escapeMermaid(label)}"]`),
    ...labelled.map(([from, to]) => `  n${labels.indexOf(from)} --> n${labels.indexOf(to)}`),
    "```",
  ];
}

/** Leaves only letters, digits and entities, so that no name can end its label. */
function escapeMermaid(text: string): string {
  return text.replace(/[^\p{L}\p{N} .,_-]/gu, (char) => `#${char.codePointAt(0)};`);
}
