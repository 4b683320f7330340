import type { Attributes } from "../../deployment/terraform/attributes";
import { parseExtractor } from "../../query/extractor";
import { QueryError } from "../../query/query-error";
import { isUnknown, type Text } from "../../util/text";
import type { Refusals } from "./refusal";

/** Checks the `label_extractors` of a metric or of a log-match condition. */
export function checkExtractors(check: Refusals, owner: Attributes): void {
  const extractors = owner.map("label_extractors");
  for (const key of Object.keys(extractors.values))
    checkExtractor(check, `label_extractors.${key}`, extractors.text(key));
}

export function checkExtractor(check: Refusals, argument: string, text: Text): void {
  if (isUnknown(text)) return;
  if (!/^\s*(REGEXP_)?EXTRACT\s*\(/.test(text)) {
    check.conflict("extractor-syntax", argument);
    return;
  }
  try {
    parseExtractor(text);
  } catch (error) {
    if (!(error instanceof QueryError)) throw error;
    if (error.kind !== "invalid") return;
    check.conflict(error.message.includes("capture group") ? "capture-groups" : "extractor-syntax", argument);
  }
}
