import { Option } from "commander";
import { UNKNOWN_HIERARCHY, type Hierarchy } from "../deployment/hierarchy";
import { readInventory } from "../inventory/read-inventory";
import { plainText } from "../output/terminal";
import { describeRemark } from "../output/verify/remarks";
import type { Streams } from "./command";

export interface InventoryOptions {
  readonly inventory?: readonly string[];
}

const NO_HIERARCHY = "The inventory lists no project or folder, so it does not tell what lies in a folder.";

export function inventoryOption(): Option {
  return new Option("--inventory <paths...>", "saved listings of Google Cloud: files or folders");
}

/** The hierarchy in `--inventory`, for a command whose report has no place for remarks on the files. */
export async function loadHierarchy({ inventory }: InventoryOptions, streams: Streams): Promise<Hierarchy> {
  if (!inventory) return UNKNOWN_HIERARCHY;
  const { hierarchy, remarks } = await readInventory(inventory);
  const lines = remarks.map((remark) => describeRemark(remark));
  if (hierarchy.isEmpty) lines.push(NO_HIERARCHY);
  if (lines.length > 0) streams.stderr.write(plainText(lines));
  return hierarchy;
}
