import type { Alert } from "../../deployment/model";
import { isListField } from "../../log/fields";
import { parseExtractor } from "../../query/extractor";
import { QueryError } from "../../query/query-error";

export interface ListLabelComparison {
  readonly id: "list-label-comparison";
  readonly alert: string;
  readonly label: string;
  readonly field: string;
}

/** A label holds only the first value of a list, so a comparison misses all the others. */
export function listLabelComparison({ name, condition }: Alert): ListLabelComparison[] {
  if (condition.kind !== "threshold") return [];
  const extractors = new Map(Object.entries(condition.metric?.extractors ?? {}));
  const problems: ListLabelComparison[] = [];
  for (const { label } of condition.labelTests) {
    const extractor = label.owner === "metric" ? extractors.get(label.key) : undefined;
    const field = extractor && fieldOf(extractor);
    if (field && isListField(field))
      problems.push({ id: "list-label-comparison", alert: name, label: label.key, field });
  }
  return problems;
}

/** The field that an extractor reads; `undefined` if the extractor cannot be parsed. */
function fieldOf(extractor: string): string | undefined {
  try {
    return parseExtractor(extractor).path.join(".");
  } catch (error) {
    if (error instanceof QueryError) return undefined;
    throw error;
  }
}
