import type { Alert } from "../../deployment/model";
import { Attributes } from "../../deployment/terraform/attributes";

export interface NoAutoClose {
  readonly id: "no-auto-close";
  readonly alert: string;
}

/** A threshold's incident closes when the count falls. A log-match alert's has only `auto_close`. */
export function noAutoClose({ name, condition, resource, doubt }: Alert): NoAutoClose[] {
  if (condition.kind !== "logMatch" || !condition.hasRateLimit || doubt) return [];
  const autoClose = new Attributes(resource.values).block("alert_strategy")?.text("auto_close");
  return autoClose ? [] : [{ id: "no-auto-close", alert: name }];
}
