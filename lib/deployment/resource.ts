import { asList, isObject } from "../util/collections";
import { isUnknown, shown } from "./unknown";

/** A Terraform resource with its values resolved as far as they can be. */
export interface Resource {
  readonly stack: string;
  readonly address: string;
  readonly type: string;
  readonly values: Readonly<Record<string, unknown>>;
  /** Addresses from which a `moved` block brings it. */
  readonly movedFrom?: readonly string[];
  /** The path of its construct, which CDKTF notes in the configuration. */
  readonly constructPath?: string;
  /** Whether it comes from a configuration. State and plans hold no meta-arguments. */
  readonly isConfiguration?: boolean;
}

/** What a reader makes of one Terraform document. */
export interface Reading {
  readonly resources: readonly Resource[];
  readonly assumptions: readonly string[];
  /** The addresses of all its resources, Google's or not. */
  readonly addresses: ReadonlySet<string>;
  /** Where the state is kept, if the document says so. */
  readonly state?: string;
}

/** Typed access to a resource's values that notes the first one that is needed but not known. */
export class Attributes {
  constructor(
    readonly values: Readonly<Record<string, unknown>>,
    private readonly record: { unknown?: string } = {},
  ) {}

  /** Why the values that were read cannot be relied on. */
  get unknown(): string | undefined {
    return this.record.unknown;
  }

  /** Text, which may hold unknown parts; `""` if absent. */
  text(key: string): string {
    const value = this.values[key];
    return typeof value === "string" || typeof value === "number" ? String(value) : "";
  }

  knownText(key: string): string {
    this.need(key);
    return this.text(key);
  }

  number(key: string): number | undefined {
    const text = this.knownText(key).replace(/s$/, "");
    return text === "" || Number.isNaN(Number(text)) ? undefined : Number(text);
  }

  flag(key: string, absent = false): boolean {
    this.need(key);
    return String(this.values[key]) === String(!absent) ? !absent : absent;
  }

  texts(key: string): string[] {
    return asList(this.values[key]).filter((item) => typeof item === "string");
  }

  knownTexts(key: string): string[] {
    this.need(key, this.texts(key).join());
    return this.texts(key);
  }

  map(key: string): Record<string, string> {
    const value = this.values[key];
    return Object.fromEntries(
      Object.entries(isObject(value) ? value : {}).filter(
        (pair): pair is [string, string] => typeof pair[1] === "string",
      ),
    );
  }

  /** Configuration writes a single block as an object, and state as a list. */
  blocks(key: string): Attributes[] {
    this.need(key);
    if (isObject(this.values.dynamic) && key in this.values.dynamic)
      this.record.unknown ??= `${key} is a dynamic block, which only a plan expands`;
    return asList(this.values[key])
      .filter(isObject)
      .map((block) => new Attributes(block, this.record));
  }

  block(key: string): Attributes | undefined {
    return this.blocks(key)[0];
  }

  private need(key: string, value = this.values[key]): void {
    if (isUnknown(value))
      this.record.unknown ??= `${key} is ${shown(String(value))}, which is not known before apply`;
  }
}
