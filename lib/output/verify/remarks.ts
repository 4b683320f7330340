import type { InventoryRemark } from "../../inventory/inventory";
import { listOf } from "../../util/words";

export function describeRemark(remark: InventoryRemark): string {
  switch (remark.kind) {
    case "empty-file":
      return `${remark.file} is empty, as a command that failed leaves it. Run that command again.`;
    case "unplaced-list":
      return `${remark.file} does not say which project, folder or organization it lists, and is not used.`;
    case "names-only":
      return `${remark.file} names objects without their settings. Save it with --format=json.`;
    case "more-pages":
      return `${remark.file} is one page of a longer list, so what it lacks is not taken as missing.`;
    case "conflict":
      return `${remark.name} differs between ${listOf(remark.files)}. The last of them counts.`;
  }
}
