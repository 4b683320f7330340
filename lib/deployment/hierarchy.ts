import { containerName, type ResourceName } from "../google/resource-name";
import { cached } from "../util/collections";

/** A project, folder or organization as an inventory has it. */
export interface HierarchyNode {
  /** A project is named by its id, or by its number if the inventory does not have the id. */
  readonly name: ResourceName;
  /** `none` if it is known to have no parent. Absent if the inventory does not say. */
  readonly parent?: ResourceName | "none";
  readonly projectNumber?: string;
  /** False once its deletion is requested. */
  readonly isActive: boolean;
}

/** What lies above a project or folder, nearest first. */
export interface Ancestry {
  readonly ancestors: readonly ResourceName[];
  /** Whether the list reaches the top. */
  readonly isComplete: boolean;
}

const TOP: Ancestry = { ancestors: [], isComplete: true };
const UNKNOWN: Ancestry = { ancestors: [], isComplete: false };

/** The real tree of organizations, folders and projects, as far as it is known. */
export class Hierarchy {
  readonly projects: readonly HierarchyNode[];
  private readonly byName = new Map<ResourceName, HierarchyNode>();
  private readonly ancestries = new Map<ResourceName, Ancestry>();
  private descendants?: Map<ResourceName, ResourceName[]>;

  constructor(readonly nodes: readonly HierarchyNode[]) {
    this.projects = nodes.filter(({ name }) => name.kind === "project");
    for (const node of nodes) {
      this.byName.set(node.name, node);
      if (node.projectNumber) this.byName.set(containerName("project", node.projectNumber), node);
    }
  }

  /** Whether it places nothing, as without an inventory. */
  get isEmpty(): boolean {
    return this.nodes.length === 0;
  }

  /** Finds a project by its id or its number. */
  nodeOf(name: ResourceName): HierarchyNode | undefined {
    return this.byName.get(name);
  }

  /** A project's name by id, if it is known. Any other name stays as it is. */
  canonical(name: ResourceName): ResourceName {
    return this.nodeOf(name)?.name ?? name;
  }

  ancestryOf(name: ResourceName): Ancestry {
    return cached(this.ancestries, name, () => {
      const parent = this.nodeOf(name)?.parent;
      if (name.kind === "organization" || parent === "none") return TOP;
      if (!parent) return UNKNOWN;
      // Lists from different days can make a circle, which then ends here as unknown.
      this.ancestries.set(name, UNKNOWN);
      const above = this.ancestryOf(parent);
      return { ancestors: [parent, ...above.ancestors], isComplete: above.isComplete };
    });
  }

  /** The projects and folders known to lie at any depth below a container; `undefined` if the container is not known. */
  below(container: ResourceName): readonly ResourceName[] | undefined {
    this.descendants ??= this.indexDescendants();
    return this.descendants.get(container) ?? (this.nodeOf(container) && []);
  }

  /** Whether `inner` is `outer` or lies below it; `undefined` if its ancestors are not all known. */
  contains(outer: ResourceName, inner: ResourceName): boolean | undefined {
    if (this.canonical(outer) === this.canonical(inner)) return true;
    if (outer.kind === "project") return false;
    const { ancestors, isComplete } = this.ancestryOf(inner);
    if (ancestors.includes(outer)) return true;
    return isComplete && outer.isKnown ? false : undefined;
  }

  private indexDescendants(): Map<ResourceName, ResourceName[]> {
    const index = new Map<ResourceName, ResourceName[]>();
    for (const { name } of this.nodes)
      for (const ancestor of this.ancestryOf(name).ancestors) cached(index, ancestor, () => []).push(name);
    return index;
  }
}

export const UNKNOWN_HIERARCHY = new Hierarchy([]);
