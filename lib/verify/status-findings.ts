import type { MonitoringSetup } from "../deployment/monitoring-setup";
import type { Resource } from "../deployment/terraform/resource";
import type { LiveObject } from "../inventory/inventory";
import type { Finding } from "../review/finding";
import type { LiveProblem } from "../review/live-problem";
import { isObject } from "../util/collections";
import { liveFinding } from "./live-finding";

/** What Google itself says of a live object, in fields that no configuration sets. */
export function statusFindings(
  setup: MonitoringSetup,
  matches: ReadonlyMap<Resource, LiveObject>,
): Finding[] {
  const used = new Set(setup.alerts.flatMap(({ channels }) => channels));
  const idle = new Set(
    setup.deployment.channels.filter((one) => !used.has(one)).map(({ resource }) => resource),
  );
  return [...matches].flatMap(([resource, live]) => {
    const problem = idle.has(resource) ? undefined : problemOf(live);
    return problem ? [liveFinding(problem, resource)] : [];
  });
}

function problemOf({ kind, data }: LiveObject): LiveProblem | undefined {
  const { validity } = data;
  // A status without a code is Google's way to write OK.
  if (kind === "policy" && isObject(validity) && (validity.code || validity.message))
    return { id: "policy-invalid", reason: typeof validity.message === "string" ? validity.message : "" };
  if (kind === "channel" && data.verificationStatus === "UNVERIFIED") return { id: "channel-unverified" };
  if (kind === "logBucket" && data.lifecycleState === "DELETE_REQUESTED") return { id: "bucket-deleted" };
  return undefined;
}
