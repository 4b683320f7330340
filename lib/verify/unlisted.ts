import type { ResourceName } from "../google/resource-name";
import type { Finding } from "../review/finding";

/** Places in which something could silence the monitoring without the inventory showing it. */
export interface Unlisted {
  readonly kind: "snoozes" | "interceptors";
  readonly places: readonly ResourceName[];
}

/** The result of a search for things that the code does not declare. */
export interface Search {
  readonly findings: readonly Finding[];
  readonly unlisted: Unlisted;
}
