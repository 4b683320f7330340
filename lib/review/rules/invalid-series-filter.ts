import type { Alert } from "../../deployment/model";
import { API_LIMITS } from "../../google/api-limits";
import { isUnknown } from "../../util/text";
import { conditionOf } from "../policy-parts";

export type SeriesFilterMistake =
  | "too-long"
  | "open-quote"
  | "open-parenthesis"
  | "regex-operator"
  | "logging-syntax"
  | "no-metric-type"
  | "no-resource-type";

export interface InvalidSeriesFilter {
  readonly id: "invalid-filter";
  readonly cause: "monitoring-filter";
  readonly mistake: SeriesFilterMistake;
}

/** A threshold's filter is in Monitoring's language, which only looks like Logging's. */
export function invalidSeriesFilter(alert: Alert): InvalidSeriesFilter[] {
  const { condition } = alert;
  const text = conditionOf(alert)?.block("condition_threshold")?.text("filter") ?? "";
  if (condition.kind !== "threshold" || isUnknown(text)) return [];
  const mistake = mistakeIn(text);
  // A filter that was understood and lacks the type is reported as asking for the wrong one.
  const isReported = mistake === "no-resource-type" && condition.metric && condition.resourceTypeTests;
  return mistake && !isReported ? [{ id: "invalid-filter", cause: "monitoring-filter", mistake }] : [];
}

function mistakeIn(text: string): SeriesFilterMistake | undefined {
  if (text.length > API_LIMITS.monitoringFilterCharacters) return "too-long";
  const syntax = text.replace(/"(?:[^"\\]|\\.)*"/g, " ");
  if (syntax.includes('"')) return "open-quote";
  if (syntax.split("(").length !== syntax.split(")").length) return "open-parenthesis";
  if (/[=!]~/.test(syntax)) return "regex-operator";
  if (/(?<![\w.])(log_id|logName|jsonPayload|protoPayload|textPayload)\b/.test(syntax))
    return "logging-syntax";
  // A selector such as select_slo_burn_rate() stands in for both types.
  if (/\bselect_\w+\(/.test(syntax)) return undefined;
  if (!syntax.includes("metric.type")) return "no-metric-type";
  return syntax.includes("resource.type") ? undefined : "no-resource-type";
}
