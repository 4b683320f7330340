import type { Alert } from "../../deployment/model";
import { isUnknown, printText } from "../../util/text";
import { conditionOf, templatesOf } from "../policy-parts";

export interface EmptyVariable {
  readonly id: "empty-variable";
  readonly alert: string;
  readonly label: string;
  readonly isLogMatch: boolean;
}

/** Only a log-match alert fills `log.extracted_label`, and only with the labels that it extracts. */
export function emptyVariable(alert: Alert): EmptyVariable[] {
  const { name, condition } = alert;
  const isLogMatch = condition.kind === "logMatch";
  const extracted = isLogMatch ? Object.keys(condition.extractors) : [];
  const text = templatesOf(alert).map(printText).join("\n");
  const labels = [...text.matchAll(/\$\{log\.extracted_labels?\.(\w+)\}/g)].map(([, label = ""]) => label);
  if (labels.length === 0 || (isLogMatch && hasUnknownExtractors(alert))) return [];
  return labels
    .filter((label) => !extracted.includes(label))
    .map((label) => ({ id: "empty-variable", alert: name, label, isLogMatch }));
}

function hasUnknownExtractors(alert: Alert): boolean {
  return isUnknown(conditionOf(alert)?.block("condition_matched_log")?.values.label_extractors);
}
