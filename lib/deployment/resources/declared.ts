import type { Doubt } from "../doubt";
import type { Declared } from "../model";
import { Attributes } from "../terraform/attributes";
import type { Resource } from "../terraform/resource";

/** Reads a resource with `read`, and adds whether all that was read is known. */
export function declared<Fields>(
  resource: Resource,
  read: (attributes: Attributes) => Fields,
): Fields & Declared {
  const attributes = new Attributes(resource.values);
  const fields = read(attributes);
  // With an unknown count, the resource may not exist at all.
  attributes.number("count");
  const doubt: Doubt | undefined =
    resource.values.for_each === undefined ? attributes.doubt : { kind: "for-each" };
  return { ...fields, resource, doubt };
}
