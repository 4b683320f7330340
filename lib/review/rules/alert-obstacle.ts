import type { Obstacle } from "../../deployment/doubt";
import type { Alert } from "../../deployment/model";
import type { MonitoringSetup } from "../../deployment/monitoring-setup";

export type AlertObstacle = { readonly alert: string; readonly obstacle: Obstacle } & (
  { readonly id: "wrong-resource-type" } | { readonly id: "alert-cannot-fire"; readonly cause: "obstacle" }
);

/** Something keeps every entry from the alert, whatever its filters say. */
export function alertObstacle(alert: Alert, { router }: MonitoringSetup): AlertObstacle[] {
  const { obstacle } = router.toAlert(alert);
  if (!obstacle) return [];
  if (obstacle.kind === "wrong-resource-type")
    return [{ id: "wrong-resource-type", alert: alert.name, obstacle }];
  return [{ id: "alert-cannot-fire", cause: "obstacle", alert: alert.name, obstacle }];
}
