import type { Alert } from "../../deployment/model";

export interface AlertDisabled {
  readonly id: "alert-disabled";
  readonly alert: string;
}

export function alertDisabled({ name, enabled }: Alert): AlertDisabled[] {
  return enabled ? [] : [{ id: "alert-disabled", alert: name }];
}
