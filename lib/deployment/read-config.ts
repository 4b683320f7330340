import { win32 } from "node:path";
import { stateLocation } from "../google/state-location";
import { asList, cached, isObject } from "../util/collections";
import { evaluateTemplate } from "./expression";
import type { Reading, Resource } from "./resource";
import { shown, unknown } from "./unknown";

type Json = Readonly<Record<string, unknown>>;

/** Terraform's JSON syntax allows a list of objects wherever it allows one object. */
function merged(value: unknown): Json {
  return Object.assign({}, ...asList(value).filter(isObject)) as Json;
}

/** The ids that the provider derives from a resource's own arguments. */
const IDS: Readonly<Record<string, string>> = {
  google_logging_metric: "{name}",
  google_storage_bucket: "{name}",
  google_pubsub_topic: "projects/{project}/topics/{name}",
  google_pubsub_subscription: "projects/{project}/subscriptions/{name}",
  google_bigquery_dataset: "projects/{project}/datasets/{dataset_id}",
  google_logging_project_bucket_config: "projects/{project}/locations/{location}/buckets/{bucket_id}",
};

export function deriveId(type: string, valueOf: (key: string) => unknown): string | undefined {
  return IDS[type]?.replace(/\{(\w+)\}/g, (_, key: string) =>
    String(valueOf(key)).replace(/^projects\//, ""),
  );
}

/** Reads a configuration in Terraform's JSON syntax, such as `cdk.tf.json`. */
export function readConfig(stack: string, config: Json): Reading {
  const declared = new Map<string, Json>();
  for (const [prefix, section] of [
    ["", config.resource],
    ["data.", config.data],
  ] as const) {
    for (const [type, named] of Object.entries(merged(section))) {
      for (const [name, body] of Object.entries(merged(named)))
        declared.set(`${prefix}${type}.${name}`, merged(body));
    }
  }
  const assumptions = new Set(
    Object.keys(merged(config.module)).map(
      (name) =>
        `The module ${name} holds no monitoring. To look inside it, give the output of terraform show -json.`,
    ),
  );
  const resolved = new Map<string, unknown>();

  const evaluate = (value: unknown): unknown => {
    if (typeof value === "string") return evaluateTemplate(value, lookup);
    if (Array.isArray(value)) return value.map(evaluate);
    return isObject(value)
      ? Object.fromEntries(
          Object.entries(value).flatMap(([key, item]) => (key === "//" ? [] : [[key, evaluate(item)]])),
        )
      : value;
  };

  const lookup = (reference: string): unknown =>
    cached(resolved, reference, () => {
      // Entered first, so that a cycle of references ends as unknown.
      resolved.set(reference, unknown(reference));
      return follow(reference) ?? unknown(reference);
    });

  const follow = (reference: string): unknown => {
    const [, address = "", key = ""] = /^(.+?)(?:\[0\])?\.([\w-]+)$/.exec(reference) ?? [];
    if (address === "local") return evaluate(merged(config.locals)[key]);
    if (address === "var") {
      const variable = merged(merged(config.variable)[key]);
      if (variable.sensitive || variable.default === undefined) return undefined;
      assumptions.add(`The variable ${key} has its default value.`);
      return variable.default;
    }
    const body = declared.get(address);
    if (!body) return undefined;
    if (body[key] !== undefined) return evaluate(body[key]);
    if (key === "project") return defaultProject(body);
    const type = address.replace(/^data\./, "").split(".")[0] ?? "";
    // These are the same for one project, whichever data source reads them.
    if (type === "google_project" && key === "number" && body.project_id !== undefined)
      return unknown(`the number of ${shown(String(evaluate(body.project_id)))}`);
    if (type === "google_logging_project_settings" && key === "kms_service_account_id")
      return unknown(`the key agent of ${shown(String(lookup(`${address}.project`)))}`);
    return key === "id" || key === "name"
      ? deriveId(type, (part) => lookup(`${address}.${part}`))
      : undefined;
  };

  const defaultProject = (body: Json): unknown => {
    const [name = "", alias] = (typeof body.provider === "string" ? body.provider : "google").split(".");
    const provider = asList(merged(config.provider)[name])
      .filter(isObject)
      .find((block) => block.alias === alias);
    return evaluate(provider?.project) ?? unknown("the provider's project");
  };

  const moves = asList(config.moved).filter(isObject);
  const resources = [...declared].flatMap(([address, body]): Resource[] => {
    if (!address.startsWith("google_")) return [];
    const values = evaluate(body) as Json;
    if (values.count === 0) return [];
    const movedFrom = moves.filter(({ to }) => to === address).map(({ from }) => String(from));
    const constructPath = merged(merged(body["//"]).metadata).path;
    return [
      {
        stack,
        address,
        type: address.split(".")[0] ?? "",
        values: { ...values, project: values.project ?? defaultProject(body) },
        movedFrom,
        constructPath: typeof constructPath === "string" ? constructPath : undefined,
        isConfiguration: true,
      },
    ];
  });
  // CDKTF writes the default state file with the folder of the checkout, which two checkouts do not share.
  const state = stateLocation(merged(config.terraform), (path) =>
    win32.isAbsolute(path) ? win32.basename(path) : path,
  );
  return { resources, assumptions: [...assumptions], addresses: new Set(declared.keys()), state };
}
