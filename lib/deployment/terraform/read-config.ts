import { win32 } from "node:path";
import { stateLocation } from "../../google/state-location";
import { asList, isObject } from "../../util/collections";
import { printText, unknown, unknownAttribute } from "../../util/text";
import type { Assumption } from "../doubt";
import { deriveId } from "./derived-ids";
import { asText, evaluateTemplate } from "./expression";
import type { Resource, Stack } from "./resource";

type Json = Readonly<Record<string, unknown>>;

/** A `resource` or `data` block. */
interface Block {
  readonly address: string;
  readonly type: string;
  readonly body: Json;
}

/** Reads a configuration in Terraform's JSON syntax, such as `cdk.tf.json`. */
export function readConfig(name: string, document: Json): Stack {
  const config = new Configuration(document);
  const resources = [...config.blocks.values()]
    .filter(({ address }) => address.startsWith("google_"))
    .map((block) => readResource(name, block, config))
    .filter(({ values }) => values.count !== 0);
  const modules = Object.keys(merged(document.module)).map((module): Assumption => ({
    kind: "empty-module",
    name: module,
  }));
  const defaults = [...config.defaultsUsed].map((variable): Assumption => ({
    kind: "variable-default",
    name: variable,
  }));
  return {
    name,
    resources,
    addresses: new Set(config.blocks.keys()),
    stateLocation: stateLocation(merged(document.terraform), withoutCheckout),
    assumptions: [...modules, ...defaults],
  };
}

/** CDKTF writes the default state file with the folder of the checkout, which two checkouts do not share. */
function withoutCheckout(path: string): string {
  return win32.isAbsolute(path) ? win32.basename(path) : path;
}

function readResource(stack: string, { address, type, body }: Block, config: Configuration): Resource {
  const values = config.evaluateObject(body);
  const { path } = merged(merged(body["//"]).metadata);
  return {
    stack,
    address,
    type,
    values: { ...values, project: values.project ?? config.providerProject(body) },
    movedFrom: config.movedTo(address),
    constructPath: typeof path === "string" ? path : undefined,
    isConfiguration: true,
  };
}

/** Terraform's JSON syntax allows a list of objects wherever it allows one object. */
function merged(value: unknown): Json {
  if (isObject(value)) return value;
  return Object.assign({}, ...asList(value).filter(isObject)) as Json;
}

/** A configuration, with the values of its expressions as far as they follow from the document alone. */
class Configuration {
  readonly blocks = new Map<string, Block>();
  /** The variables that were taken to have their default value. */
  readonly defaultsUsed = new Set<string>();
  private readonly resolved = new Map<string, unknown>();

  constructor(private readonly document: Json) {
    this.addBlocks("", document.resource);
    this.addBlocks("data.", document.data);
  }

  evaluateObject(object: Json): Json {
    const entries = Object.entries(object).filter(([key]) => key !== "//");
    return Object.fromEntries(entries.map(([key, value]) => [key, this.evaluate(value)]));
  }

  /** The project of the provider that a block uses. */
  providerProject(body: Json): unknown {
    const [name = "", alias] = (typeof body.provider === "string" ? body.provider : "google").split(".");
    const candidates = asList(merged(this.document.provider)[name]).filter(isObject);
    const provider = candidates.find((candidate) => candidate.alias === alias);
    return this.evaluate(provider?.project) ?? unknown("the provider's project");
  }

  movedTo(address: string): string[] {
    const moves = asList(this.document.moved).filter(isObject);
    return moves.filter(({ to }) => to === address).map(({ from }) => String(from));
  }

  private addBlocks(prefix: string, section: unknown): void {
    for (const [type, named] of Object.entries(merged(section))) {
      for (const [name, body] of Object.entries(merged(named))) {
        const address = `${prefix}${type}.${name}`;
        this.blocks.set(address, { address, type, body: merged(body) });
      }
    }
  }

  private evaluate(value: unknown): unknown {
    if (typeof value === "string") return evaluateTemplate(value, (reference) => this.lookup(reference));
    if (Array.isArray(value)) return value.map((item) => this.evaluate(item));
    return isObject(value) ? this.evaluateObject(value) : value;
  }

  private lookup(reference: string): unknown {
    if (!this.resolved.has(reference)) {
      // Entered first, so that a cycle of references ends as unknown.
      this.resolved.set(reference, unknown(reference));
      this.resolved.set(reference, this.follow(reference) ?? unknown(reference));
    }
    return this.resolved.get(reference);
  }

  private follow(reference: string): unknown {
    const [, address = "", key = ""] = /^(.+?)(?:\[0\])?\.([\w-]+)$/.exec(reference) ?? [];
    if (address === "local") return this.evaluate(merged(this.document.locals)[key]);
    if (address === "var") return this.variable(key);
    const block = this.blocks.get(address);
    return block && (this.attribute(block, key) ?? unknownAttribute(address, key));
  }

  private variable(name: string): unknown {
    const variable = merged(merged(this.document.variable)[name]);
    if (variable.sensitive || variable.default === undefined) return undefined;
    this.defaultsUsed.add(name);
    return variable.default;
  }

  private attribute({ address, type, body }: Block, key: string): unknown {
    const argument = (name: string): ReturnType<typeof asText> => asText(this.lookup(`${address}.${name}`));
    if (body[key] !== undefined) return this.evaluate(body[key]);
    if (key === "project") return this.providerProject(body);
    if (key === "id" || key === "name") return deriveId(type, argument);

    // These two are the same for one project, whichever data source reads them.
    if (type === "google_project" && key === "number" && body.project_id !== undefined)
      return unknown(`the number of ${printText(argument("project_id"))}`);
    if (type === "google_logging_project_settings" && key === "kms_service_account_id")
      return unknown(`the key agent of ${printText(argument("project"))}`);
    return undefined;
  }
}
