import { Hierarchy } from "../deployment/hierarchy";
import { containerName, type ResourceName } from "../google/resource-name";
import { printText } from "../util/text";
import type { FileFacts, NodeFact } from "./facts";
import type { InventoryRemark } from "./inventory";

/** One tree from all files. Where they disagree, the later file counts and `remarks` gets a conflict. */
export function mergeHierarchy(files: readonly FileFacts[], remarks: InventoryRemark[]): Hierarchy {
  const ids = idsByNumber(files);
  const merged = new Map<ResourceName, NodeFact & { file: string }>();
  for (const facts of files) {
    const { file } = facts;
    for (const node of nodesOf(facts)) {
      const name = ids.get(node.name) ?? node.name;
      const earlier = merged.get(name);
      if (earlier && earlier.file !== file && disagree(earlier, node))
        remarks.push({ kind: "conflict", name: name.toString(), files: [earlier.file, file] });
      merged.set(name, {
        name,
        file,
        parent: node.parent ?? earlier?.parent,
        isActive: node.isActive ?? earlier?.isActive,
      });
    }
  }
  const numbers = new Map([...ids].map(([number, id]) => [id, number]));
  return new Hierarchy(
    [...merged.values()].map(({ name, parent, isActive = true }) => {
      const number = name.hasProjectNumber ? name : numbers.get(name);
      return { name, parent, isActive, projectNumber: number && printText(number.id) };
    }),
  );
}

function nodesOf({ aliases, parents, nodes }: FileFacts): NodeFact[] {
  const aliased = [...aliases.values()].map((name) => ({ name }));
  const ancestors = [...parents].map(([name, parent]) => ({ name, parent }));
  return [...aliased, ...ancestors, ...nodes];
}

function disagree(first: NodeFact, second: NodeFact): boolean {
  return (["parent", "isActive"] as const).some(
    (key) => first[key] !== undefined && second[key] !== undefined && first[key] !== second[key],
  );
}

function idsByNumber(files: readonly FileFacts[]): Map<ResourceName, ResourceName> {
  const ids = new Map<ResourceName, ResourceName>();
  const shared = new Set<ResourceName>();
  for (const { nodes } of files) {
    for (const { name, projectNumber } of nodes) {
      if (!projectNumber || name.hasProjectNumber) continue;
      const number = containerName("project", projectNumber);
      if ((ids.get(number) ?? name) !== name) shared.add(number);
      ids.set(number, name);
    }
  }
  // No two projects share a number, unless a spreadsheet has rounded them and written the zeros out.
  for (const number of shared) ids.delete(number);
  for (const { aliases } of files) aliases.forEach((id, number) => ids.set(number, id));
  return ids;
}
