import { containerName, type ResourceName } from "../google/resource-name";
import { projectInValue } from "../query/access-queries";
import { atomsOf, type Atom, type Query } from "../query/tree";
import { unique } from "../util/collections";

/** The one project whose entries a test of the log name asks for. */
export function projectNamedBy(atom: Atom): ResourceName | undefined {
  if (atom.kind !== "compare" || atom.path[0] !== "logName" || atom.op !== ":") return undefined;
  const id = projectInValue(atom.value ?? "");
  return id === undefined ? undefined : containerName("project", id);
}

/** The projects that some queries select or leave out by id. */
export function projectsNamedIn(queries: readonly Query[]): ResourceName[] {
  const atoms = unique(queries).flatMap((query) => atomsOf(query));
  return unique(atoms.flatMap((atom) => projectNamedBy(atom) ?? []));
}
