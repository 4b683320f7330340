import { isPlainObject, structureKey } from "../../util/structure";

/** Equal for equal values, whatever their display names, the order of their keys and however absence is written. */
export function fingerprint(value: unknown): string {
  return structureKey(normalize(value));
}

function normalize(value: unknown): unknown {
  if (value === null || value === "") return undefined;
  // A configuration writes a single block bare, and state as a list of one.
  if (Array.isArray(value)) return value.length > 1 ? value.map(normalize) : normalize(value[0]);
  if (!isPlainObject(value)) return value;
  const keys = Object.keys(value).filter((key) => key !== "display_name" && key !== "name");
  return Object.fromEntries(keys.sort().map((key) => [key, normalize(value[key])]));
}
