import { asList } from "../../util/collections";
import { isPlainObject } from "../../util/structure";
import { isText, isUnknown, printText, type Text } from "../../util/text";
import type { Doubt } from "../doubt";

/** Typed access to a resource's values. It notes the first one that is needed but not known. */
export class Attributes {
  constructor(
    readonly values: Readonly<Record<string, unknown>>,
    /** Shared with the nested blocks, so that their doubts are the resource's too. */
    private readonly notes: { doubt?: Doubt } = {},
  ) {}

  /** Why the values that were read cannot be relied on. */
  get doubt(): Doubt | undefined {
    return this.notes.doubt;
  }

  /** Text that may be unknown; `""` if absent. */
  text(key: string): Text {
    const value = this.values[key];
    if (typeof value === "number") return String(value);
    return isText(value) ? value : "";
  }

  /** Text that is only shown to people, so that an unknown part does no harm. */
  caption(key: string): string {
    return printText(this.text(key));
  }

  /** Text that decides what the resource does. */
  knownText(key: string): string {
    this.need(key, this.values[key]);
    return this.caption(key);
  }

  /** A number, or a duration such as `300s` in seconds. */
  number(key: string): number | undefined {
    const text = this.knownText(key).replace(/s$/, "");
    if (text === "" || Number.isNaN(Number(text))) return undefined;
    return Number(text);
  }

  flag(key: string, whenAbsent = false): boolean {
    const value = this.values[key];
    this.need(key, value);
    if (value === true || value === "true") return true;
    if (value === false || value === "false") return false;
    return whenAbsent;
  }

  texts(key: string): Text[] {
    return asList(this.values[key]).filter(isText);
  }

  knownTexts(key: string): string[] {
    const texts = this.texts(key);
    for (const text of texts) this.need(key, text);
    return texts.map(printText);
  }

  /** A map such as `labels`, whose entries are read like arguments. */
  map(key: string): Attributes {
    const value = this.values[key];
    return new Attributes(isPlainObject(value) ? value : {}, this.notes);
  }

  /** A map's entries as they would be printed. */
  captions(key: string): Record<string, string> {
    const entries = Object.entries(this.map(key).values);
    return Object.fromEntries(
      entries.flatMap(([name, value]) => (isText(value) ? [[name, printText(value)]] : [])),
    );
  }

  /** A configuration writes a single block as an object, and state as a list. */
  blocks(key: string): Attributes[] {
    const { dynamic } = this.values;
    this.need(key, this.values[key]);
    if (isPlainObject(dynamic) && key in dynamic)
      this.notes.doubt ??= { kind: "dynamic-block", argument: key };
    return asList(this.values[key])
      .filter(isPlainObject)
      .map((block) => new Attributes(block, this.notes));
  }

  block(key: string): Attributes | undefined {
    return this.blocks(key)[0];
  }

  private need(argument: string, value: unknown): void {
    if (isUnknown(value)) this.notes.doubt ??= { kind: "unknown-value", argument, value };
  }
}
