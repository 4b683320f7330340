import type { Store } from "../../deployment/model";
import { GOOGLE_RETENTION_DAYS } from "../../google/monitoring";
import type { ResourceName } from "../../google/resource-name";

export interface ShortRetention {
  readonly id: "short-retention";
  readonly store: ResourceName;
  readonly keptDays: number;
}

/** A copy should last as long as Google's own. A subscription only passes entries on, and a team's bucket only counts them, so those need not. */
export function shortRetention({ name, keptDays, doubt, team }: Store): ShortRetention[] {
  if (doubt || team !== undefined || name.kind === "subscription" || keptDays >= GOOGLE_RETENTION_DAYS)
    return [];
  return [{ id: "short-retention", store: name, keptDays }];
}
