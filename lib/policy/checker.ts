import { z } from "zod/v3";
import { cached, isObject } from "../util/collections";
import { listOf, suggest } from "../util/words";
import { hasToken } from "./tokens";

export type Schema<Output> = z.ZodType<Output, z.ZodTypeDef, unknown>;
export type Shape = Readonly<Record<string, Schema<unknown>>>;

/** The fields of an object that passed. One that failed is `undefined`, and its fault is on record. */
export type Checked<Of extends Shape> = { [Key in keyof Of]?: z.output<Of[Key]> };

const SECRET = /(^|\.)(slack|pagerduty|webhook|token|serviceKey|password|url|endpoint|environment\..*)$/;

const TYPE_NAMES: Readonly<Record<string, string>> = {
  string: "text",
  number: "a number",
  boolean: "true or false",
  array: "a list",
  object: "an object",
};

const passed = new WeakMap<object, Map<unknown, unknown>>();

/** Collects what is wrong with some props, so that all faults can be reported at once. */
export class Checker {
  constructor(
    readonly faults: string[] = [],
    readonly warnings: string[] = [],
    private readonly keys: readonly (string | number)[] = [],
  ) {}

  /** The checker for a nested prop. */
  at(...keys: readonly (string | number)[]): Checker {
    return new Checker(this.faults, this.warnings, [...this.keys, ...keys]);
  }

  /** The checker for a part that has a construct of its own, which will give the part's warnings. */
  part(...keys: readonly string[]): Checker {
    return new Checker(this.faults, [], [...this.keys, ...keys]);
  }

  private get path(): string {
    const steps = this.keys.map((key) =>
      /^[A-Za-z_][\w-]*$/.test(`${key}`) ? `.${key}` : `[${JSON.stringify(key)}]`,
    );
    return steps.join("").replace(/^\./, "");
  }

  /** Records `PATH is VALUE, but PROBLEM`. */
  refuse(value: unknown, problem: string): void {
    this.fault(`is ${this.show(value)}, but ${problem}`);
  }

  /** Records `PATH PREDICATE`. */
  fault(predicate: string): void {
    this.faults.push(`${this.path || "the configuration"} ${predicate}`);
  }

  /** Warns that `PATH is VALUE, but PROBLEM`. */
  doubt(value: unknown, problem: string): void {
    this.warn(`is ${this.show(value)}, but ${problem}`);
  }

  warn(predicate: string): void {
    this.warnings.push(`${this.path || "the configuration"} ${predicate}`);
  }

  /** Whether one of these fields has a fault already, of which another would only be the echo. */
  hasFault(...keys: readonly string[]): boolean {
    return keys.some((key) => this.faults.some((fault) => fault.startsWith(this.at(key).path)));
  }

  parse<Output>(schema: Schema<Output>, value: unknown): Output | undefined {
    // A rollout checks the same plain values thousands of times.
    const known =
      typeof value === "object" ? undefined : cached(passed, schema, () => new Map<unknown, unknown>());
    if (known?.has(value)) return known.get(value) as Output;
    const result = schema.safeParse(value);
    if (result.success) known?.set(value, result.data);
    for (const issue of result.error?.issues ?? []) {
      const found = issue.path.reduce<unknown>(
        (parent, key) => (parent as Record<string, unknown> | undefined)?.[key],
        value,
      );
      this.at(...issue.path).report(issue, found);
    }
    return result.data;
  }

  /** Checks each field by itself, so that checks across fields can still run on those that pass. */
  fields<Of extends Shape>(shape: Of, value: unknown): Checked<Of> {
    if (!isObject(value)) {
      this.refuse(value, "it must be an object.");
      return {};
    }
    this.unknownKeys(
      Object.keys(value).filter((key) => !Object.hasOwn(shape, key)),
      Object.keys(shape),
    );
    return Object.fromEntries(
      Object.entries(shape).map(([key, schema]) => [key, this.at(key).parse(schema, value[key])]),
    ) as Checked<Of>;
  }

  /** The entries of an object that the caller keys by name. */
  entries(value: unknown): [string, unknown][] {
    if (value !== undefined && !isObject(value))
      this.refuse(value, "it must be an object keyed by name: { name: { ... } }.");
    const entries = isObject(value) ? Object.entries(value) : [];
    for (const [key] of entries) {
      if (hasToken(key) || !/^[^\p{Cc}]{1,100}$/u.test(key))
        this.at(key).fault("needs a plain name of 1 to 100 characters on one line.");
    }
    return entries;
  }

  /** Requires exactly one of these keys. */
  oneOf(kinds: readonly string[], value: unknown): void {
    if (!isObject(value)) return;
    const given = kinds.filter((kind) => value[kind] !== undefined);
    if (given.length === 0) this.fault(`needs one of ${listOf(kinds, "or")}.`);
    if (given.length > 1)
      this.fault(`has ${listOf(given)}, but can have only one. Declare each under a name of its own.`);
  }

  private unknownKeys(keys: readonly string[], known: readonly string[]): void {
    for (const key of keys) this.at(key).fault(`is not a known key. ${suggest(key, known)}`);
  }

  private report(issue: z.ZodIssue, value: unknown): void {
    if (issue.code === "unrecognized_keys") this.unknownKeys(issue.keys, issue.message.split(","));
    else if (issue.code === "invalid_type")
      this.refuse(value, `it must be ${TYPE_NAMES[issue.expected] ?? issue.expected}.`);
    else this.refuse(value, issue.message);
  }

  private show(value: unknown): string {
    if (value === undefined) return "missing";
    if (hasToken(value) || (Array.isArray(value) && value.length === 1 && hasToken(value[0])))
      return "a Terraform token";
    if (Array.isArray(value)) return value.length === 0 ? "[]" : "a list";
    if (typeof value === "function" || isObject(value)) return isObject(value) ? "an object" : "a function";
    if (typeof value !== "string") return `${value as number}`;
    if (SECRET.test(this.path)) return "text (not shown, as it may be secret)";
    return JSON.stringify(value.length > 80 ? `${value.slice(0, 60)}…` : value);
  }
}
