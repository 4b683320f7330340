import { asList, isObject } from "../util/collections";
import { deriveId } from "./read-config";
import type { Reading, Resource } from "./resource";
import { unknown } from "./unknown";

type Json = Readonly<Record<string, unknown>>;

function at(value: unknown, ...keys: readonly string[]): unknown {
  return keys.reduce((parent, key) => (isObject(parent) ? parent[key] : undefined), value);
}

function objects(value: unknown): Json[] {
  return asList(value).filter(isObject);
}

/** A module instance with its configuration. */
interface Module {
  /** `module.a["x"].`, or empty for the root. */
  readonly prefix: string;
  readonly config: unknown;
  /** The call's expressions, and the module in which they stand. */
  readonly caller?: { readonly module: Module; readonly expressions: unknown };
}

interface Instance {
  readonly shown: Json;
  readonly module: Module;
}

const LIST_ATTRIBUTES = ["notification_channels", "members"];
const HOSTS: Readonly<Record<string, string>> = {
  google_pubsub_topic: "pubsub",
  google_bigquery_dataset: "bigquery",
  google_storage_bucket: "storage",
  google_logging_project_bucket_config: "logging",
};

/** Reads the output of `terraform show -json`, for a plan or for state. */
export function readShow(stack: string, document: Json): Reading {
  const root = at(document, "planned_values", "root_module") ?? at(document, "values", "root_module");
  const instances = new Map(
    instancesIn(root, { prefix: "", config: at(document, "configuration", "root_module") }).map(
      (instance) => [String(instance.shown.address), instance],
    ),
  );
  const changes = new Map(objects(document.resource_changes).map((change) => [change.address, change]));
  const providerProject = at(
    document,
    "configuration",
    "provider_config",
    "google",
    "expressions",
    "project",
    "constant_value",
  );

  /** A plan leaves out what is unknown, but its configuration says what that refers to. */
  const standIn = (key: string, expression: unknown, { module, shown }: Instance): unknown => {
    const targets = referencesOf(expression, module).flatMap((reference) => {
      const [, address = "", attribute = ""] = /^(.+)\.(\w+)$/.exec(reference) ?? [];
      const target = instances.get(address) ?? instances.get(`${address}[${JSON.stringify(shown.index)}]`);
      return target ? [{ target: target.shown, attribute }] : [];
    });
    const values = targets.map(
      ({ target, attribute }) =>
        at(target.values, attribute) ?? unknown(`${String(target.address)}.${attribute}`),
    );
    if (LIST_ATTRIBUTES.includes(key) && values.length > 0) return values;
    if (key === "member" && values.length === 1) return values[0];
    if (key === "project" && expression === undefined && providerProject !== undefined)
      return providerProject;

    const [store, ...more] = targets.map(({ target }) => target).filter(({ type }) => String(type) in HOSTS);
    if (
      store &&
      more.every((other) => other === store) &&
      /^(destination|bucket_name|bucket|topic|pubsub_topic)$/.test(key)
    ) {
      const id = deriveId(
        String(store.type),
        (part) =>
          at(store.values, part) ??
          (part === "project" ? providerProject : undefined) ??
          unknown(`${String(store.address)}.${part}`),
      );
      return key === "destination" ? `${HOSTS[String(store.type)]}.googleapis.com/${id}` : id;
    }
    const metric = targets.find(({ target }) => target.type === "google_logging_metric");
    return unknown(
      metric && key === "filter"
        ? `${String(metric.target.address)}.${metric.attribute}`
        : `${String(shown.address)}.${key}`,
    );
  };

  const fill = (
    value: unknown,
    mask: unknown,
    expression: unknown,
    key: string,
    instance: Instance,
  ): unknown => {
    if (mask === true) return standIn(key, expression, instance);
    if (Array.isArray(mask)) {
      if (!mask.includes(true))
        return asList(value).map((item, index) =>
          fill(item, mask[index], asList(expression)[index], key, instance),
        );
      return [
        ...new Set([
          ...asList(value).filter((item) => item !== null),
          ...asList(standIn(key, expression, instance)),
        ]),
      ];
    }
    if (!isObject(mask)) return value;
    // What is unknown although the configuration does not set it is the provider's default. A plan
    // has no expressions for a dynamic block, so there it cannot be told.
    const isDefault = (name: string): boolean =>
      mask[name] === true &&
      isObject(expression) &&
      !(name in expression || "references" in expression || /^(project|exclusions)$/.test(name));
    const set = Object.keys(mask).filter((name) => !isDefault(name));
    return {
      ...(value as Json),
      ...Object.fromEntries(
        set.map((name) => [name, fill(at(value, name), mask[name], at(expression, name), name, instance)]),
      ),
    };
  };

  const resources = [...instances].flatMap(([address, instance]): Resource[] => {
    const { type, name, mode, values = {} } = instance.shown;
    if (mode === "data" || !String(type).startsWith("google_")) return [];
    const config = objects(at(instance.module.config, "resources")).find(
      (block) => block.type === type && block.name === name && block.mode !== "data",
    );
    const change = changes.get(address);
    const filled = fill(
      values,
      at(change, "change", "after_unknown"),
      config?.expressions,
      "",
      instance,
    ) as Json;
    return [
      {
        stack,
        address,
        type: String(type),
        values: filled,
        movedFrom: asList(change?.previous_address).map(String),
      },
    ];
  });
  return { resources, assumptions: [], addresses: new Set(instances.keys()) };
}

function instancesIn(shown: unknown, module: Module): Instance[] {
  const children = objects(at(shown, "child_modules")).flatMap((child) => {
    const address = String(child.address);
    const call = at(
      module.config,
      "module_calls",
      /^module\.([\w-]+)/.exec(address.slice(module.prefix.length))?.[1] ?? "",
    );
    return instancesIn(child, {
      prefix: `${address}.`,
      config: at(call, "module"),
      caller: { module, expressions: at(call, "expressions") },
    });
  });
  return [...objects(at(shown, "resources")).map((resource) => ({ shown: resource, module })), ...children];
}

/** The resource attributes that an expression refers to, followed through module inputs and outputs. */
function referencesOf(expression: unknown, module: Module): string[] {
  return asList(at(expression, "references"))
    .map(String)
    .flatMap((reference) => {
      const [, variable] = /^var\.([\w-]+)$/.exec(reference) ?? [];
      if (variable)
        return module.caller
          ? referencesOf(at(module.caller.expressions, variable), module.caller.module)
          : [];
      const [, instance, name = "", output = ""] =
        /^(module\.([\w-]+)(?:\[[^\]]+\])?)\.([\w-]+)$/.exec(reference) ?? [];
      if (!instance) return [module.prefix + reference];
      const config = at(module.config, "module_calls", name, "module");
      return referencesOf(at(config, "outputs", output, "expression"), {
        prefix: `${module.prefix}${instance}.`,
        config,
      });
    });
}
