import { undocumentedFields } from "../../query/access-queries";
import { maySelectAccesses, type FilterUse } from "../filter-use";

export interface UndocumentedField {
  readonly id: "undocumented-field";
  readonly field: string;
}

/** Google adds fields before it documents them, so such a field may be real. */
export function undocumentedField(use: FilterUse): UndocumentedField[] {
  if (!maySelectAccesses(use)) return [];
  return undocumentedFields(use.filter.query).map(({ field }) => ({ id: "undocumented-field", field }));
}
