import type { Assumption } from "../doubt";
import { Attributes } from "./attributes";

/** A Terraform resource, or another block of a configuration. Its values are resolved as far as they can be, and the rest of them are `Unknown`. */
export interface Resource {
  readonly stack: string;
  readonly address: string;
  readonly type: string;
  readonly values: Readonly<Record<string, unknown>>;
  /** Its arguments as a configuration writes them, before any is resolved. */
  readonly written?: Readonly<Record<string, unknown>>;
  /** The addresses of the resources, data sources and modules that its arguments refer to, also through locals. */
  readonly references: readonly string[];
  /** The addresses in its `depends_on`. */
  readonly dependsOn: readonly string[];
  /** Of the shape of `values`, with `true` wherever a plan or state marks a value as sensitive. */
  readonly sensitive?: unknown;
  /** The addresses from which a `moved` block brings it. */
  readonly movedFrom: readonly string[];
  /** The path of its construct, which CDKTF notes in a configuration. */
  readonly constructPath?: string;
  /** Whether it comes from a configuration. State and plans hold no meta-arguments. */
  readonly isConfiguration: boolean;
}

/** One Terraform root module. */
export interface Stack {
  readonly name: string;
  /** Its Google resources. */
  readonly resources: readonly Resource[];
  /**
   * All its blocks by address: those resources, others, and in a configuration also data sources, modules,
   * `var.NAME`, `local.NAME`, `provider.NAME`, `terraform.required_providers.NAME` and `terraform.backend`.
   */
  readonly blocks: ReadonlyMap<string, Resource>;
  /** Equal for stacks that keep their state in one place; absent if the document does not say. It can hold a secret. */
  readonly stateLocation?: string;
  readonly assumptions: readonly Assumption[];
}

/** State gives a resource with `count` an index, and a configuration does not. */
export function withoutFirstIndex(address: string): string {
  return address.replace(/\[0\]$/, "");
}

/** The entries of `ignore_changes` or `replace_triggered_by`. */
export function lifecycleList({ values }: Resource, key: string): string[] {
  return new Attributes(values).block("lifecycle")?.knownTexts(key) ?? [];
}
