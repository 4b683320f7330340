import type { Alert } from "../deployment/model";
import type { LogEntry } from "../log/entry";
import { logIdOf, parentOf } from "../log/log-names";
import { parseExtractor } from "../query/extractor";
import { QueryError } from "../query/query-error";

export interface LabelReader {
  readonly read: (entry: LogEntry) => string;
  /** Whether all entries of one log have the same value. */
  readonly perLog: boolean;
}

/**
 * How a label (`metric.KEY` or `resource.KEY`) of an alert's series comes from an entry.
 *
 * @throws QueryError
 */
export function labelReader({ condition }: Alert, label: string): LabelReader {
  const metric = condition.kind === "threshold" ? condition.metric : undefined;
  const extractors = condition.kind === "logMatch" ? condition.extractors : (metric?.extractors ?? {});
  const key = label.replace(/^metric\./, "");
  if (Object.hasOwn(extractors, key)) {
    const { extract, path } = parseExtractor(extractors[key] ?? "");
    return { read: extract, perLog: path[0] === "logName" };
  }
  const [, , , , location = "", , bucketId = ""] = metric?.bucket?.split("/") ?? [];
  const builtIn = new Map<string, LabelReader["read"]>([
    ["metric.log", (entry) => logIdOf(entry.logName)],
    ["resource.project_id", () => metric?.project ?? ""],
  ]);
  if (metric?.bucket) {
    builtIn.set("resource.location", () => location).set("resource.bucket_id", () => bucketId);
    builtIn.set("resource.source_resource_container", (entry) => parentOf(entry.logName));
    builtIn.set("resource.monitored_resource_type", (entry) => entry.resource?.type ?? "");
  }
  const read = builtIn.get(label);
  if (!read) throw new QueryError("invalid", `its series have no label ${label}`);
  return { read, perLog: label !== "resource.monitored_resource_type" };
}
