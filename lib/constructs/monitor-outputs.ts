import type { Construct } from "constructs";
import type { AccessMetric } from "./alerts/access-metric";
import type { AccessSink } from "./sinks/access-sink";
import { following } from "./terraform/adoption";
import { safeId } from "./terraform/names";
import { Resources } from "./terraform/resources";
import { atSynth } from "./terraform/terraform-text";

/** Adds the Terraform outputs that say where a monitor's entries can be found. */
export function addOutputs(
  scope: Construct,
  metric: AccessMetric,
  sinks: Readonly<Record<string, AccessSink>>,
): void {
  const { bucket } = metric;
  const resources = new Resources(scope, {});
  resources.output("log_filter", metric.logFilter, "The Logging filter for all accesses");

  const explorerUrl = following(bucket?.bucket, () => metric.logsExplorerUrl);
  resources.output("logs_explorer_url", explorerUrl, "The last week's accesses in Logs Explorer");
  if (bucket) {
    const viewName = atSynth(() => bucket.viewName);
    resources.output("log_view", viewName, "The log view that holds the accesses");
  }
  for (const [key, sink] of Object.entries(sinks)) {
    const id = safeId(scope, key);
    for (const what of Object.keys(sink.names)) {
      const name = atSynth(() => sink.names[what] ?? "");
      resources.output(`sink_${id}_${what}`, name, `The ${what.replace("_", " ")} of the sink ${id}`);
    }
  }
}
