import type { Alert } from "../deployment/model";
import { Attributes } from "../deployment/terraform/attributes";
import type { Text } from "../util/text";

/** The block of its policy's `conditions` that an alert was read from. */
export function conditionOf({ resource, conditionIndex }: Alert): Attributes | undefined {
  return new Attributes(resource.values).blocks("conditions")[conditionIndex];
}

export function documentationOf({ resource }: Alert): Attributes {
  return new Attributes(resource.values).block("documentation") ?? new Attributes({});
}

/** The texts in which Cloud Monitoring fills in its variables. */
export function templatesOf(alert: Alert): Text[] {
  const documentation = documentationOf(alert);
  const urls = documentation.blocks("links").map((link) => link.text("url"));
  return [documentation.text("content"), documentation.text("subject"), ...urls];
}
