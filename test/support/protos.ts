import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { Enum, Root, Type } from "protobufjs";

const PACKAGES = { monitoring: "monitoring", logging: "logging-api", dashboards: "monitoring-dashboards" };
const roots = {};

/** Google's protos, from its client libraries. */
export function rootOf(api) {
  const build = join(dirname(require.resolve(`@google-cloud/${PACKAGES[api]}`)), "..");
  return (roots[api] ??= Root.fromJSON(JSON.parse(readFileSync(join(build, "protos/protos.json"), "utf8"))));
}

/** Throws unless every key, in snake or camel case, is a field of the message and every enum value is legal. */
export function checkAgainstProto(type, message) {
  for (const [key, value] of Object.entries(message)) {
    const field = type.fields[key.replace(/_(.)/g, (_, letter) => letter.toUpperCase())]?.resolve();
    if (!field) throw new Error(`${type.name} has no field ${key}`);
    for (const item of [value].flat()) {
      const { resolvedType } = field;
      if (resolvedType instanceof Enum && !(item in resolvedType.values))
        throw new Error(`${item} is no ${resolvedType.name}`);
      if (resolvedType?.name === "Duration") expect(item).toMatch(/^\d+s$/);
      else if (resolvedType instanceof Type) checkAgainstProto(resolvedType, item);
    }
  }
}
