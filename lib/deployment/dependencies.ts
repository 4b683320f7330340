import type { MonitoringSetup } from "./monitoring-setup";
import { bucketOfView } from "./resources/grants";
import { Attributes } from "./terraform/attributes";
import type { Resource } from "./terraform/resource";

const PARTS_OF_BUCKETS = ["google_logging_log_view", "google_logging_linked_dataset"];

/** The resources that the monitoring depends on. */
export function dependenciesOf({
  sinks,
  metrics,
  alerts,
  storage,
  deployment,
}: MonitoringSetup): Set<Resource> {
  const needed = new Set(storage.places);
  for (const { target } of deployment.channels) if (target.kind === "topic") needed.add(target.topic);
  for (const { key, push } of storage.stores) {
    if (key) needed.add(key);
    if (push?.account) needed.add(push.account);
  }

  const grants = deployment.grants.filter(({ target }) => needed.has(target));
  const parts = [...sinks, ...metrics, ...alerts, ...storage.stores, ...deployment.enrolments, ...grants];
  const views = deployment.resources.filter(
    ({ type, values }) => PARTS_OF_BUCKETS.includes(type) && needed.has(bucketOfView(new Attributes(values))),
  );
  return new Set([...parts.map(({ resource }) => resource), ...views]);
}
