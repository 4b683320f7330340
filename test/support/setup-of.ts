import { deploymentOf } from "../../lib/deployment/load";
import { MonitoringSetup } from "../../lib/deployment/monitoring-setup";

/** The monitoring in one stack's Terraform JSON. */
export const setupOf = (json) => new MonitoringSetup(deploymentOf([["test", json]]));
