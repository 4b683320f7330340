import { FIELDS } from "../log/fields";

/**
 * The labels of every metric, with their extractors. These are fixed for good: a change replaces
 * the metric, which Google refuses while a policy uses it.
 */
export const LABEL_EXTRACTORS = {
  project: 'REGEXP_EXTRACT(logName, "^projects/([^/]+)/")',
  reason: `EXTRACT(${FIELDS.reason})`,
  method: `EXTRACT(${FIELDS.method})`,
  product: `EXTRACT(${FIELDS.product})`,
  country: `EXTRACT(${FIELDS.country})`,
} as const;

/** A label of the metric. Of a list, such as an entry's reasons, it holds the first value. */
export type Label = "project" | "reason" | "method" | "product" | "country";

export const LABELS = Object.keys(LABEL_EXTRACTORS) as Label[];
