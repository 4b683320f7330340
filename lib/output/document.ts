import { columns, escapeMarkdown, plainText, printable } from "../util/escape";
import { countOf } from "../util/words";

/** A piece of a report, which the terminal and Markdown each show in their own way. */
export type Block =
  | { readonly title: string }
  | { readonly heading: string }
  | {
      readonly item: string;
      readonly label?: string;
      readonly details?: readonly string[];
      readonly json?: unknown;
    }
  | { readonly table: readonly (readonly string[])[] }
  | { readonly markdownOnly: readonly string[] };

/** GitHub's limit for a comment. Counting bytes keeps within it however it counts characters. */
const MAX_COMMENT_SIZE = 65_536;

export function toText(blocks: readonly Block[]): string {
  const lines = blocks.flatMap((block): string[] => {
    if ("title" in block) return ["", block.title];
    if ("heading" in block) return ["", `${block.heading}:`];
    if ("table" in block) return columns(block.table).map((line) => `  ${line}`);
    if (!("item" in block)) return [];
    const details = [
      ...(block.details ?? []),
      ...(block.json ? [`Example: ${JSON.stringify(block.json)}`] : []),
    ];
    return [
      `  ${block.label ? `${block.label}: ` : ""}${block.item}`,
      ...details.map((detail) => `    ${detail}`),
    ];
  });
  return plainText(lines.slice(1));
}

/** Markdown that fits a pull-request comment. What does not fit is left out from the end, and counted. */
export function toMarkdown(blocks: readonly Block[]): string {
  let text = "";
  let room = MAX_COMMENT_SIZE - 200;
  for (const [index, block] of blocks.entries()) {
    const piece = `${markdownLines(block).join("\n")}\n`;
    room -= Buffer.byteLength(piece);
    if (room < 0) {
      text += `\n**${countOf(blocks.length - index, "more line")} did not fit a comment.** The text and JSON formats have them all.\n`;
      break;
    }
    text += piece;
  }
  return text.trimStart();
}

function markdownLines(block: Block): readonly string[] {
  if ("title" in block) return ["", `## ${escapeMarkdown(block.title)}`];
  if ("heading" in block) return ["", `### ${escapeMarkdown(block.heading)}`, ""];
  if ("markdownOnly" in block) return ["", ...block.markdownOnly];
  if ("table" in block) {
    const [head = [], ...rows] = block.table.map((row) => row.map(escapeMarkdown));
    return [head, head.map(() => "---"), ...rows].map((row) => `| ${row.join(" | ")} |`);
  }
  const json = block.json
    ? JSON.stringify(block.json, undefined, 2)
        .split("\n")
        .map((line) => printable(line).replaceAll("`", "\\u0060"))
    : [];
  const example = block.json
    ? [
        "<details><summary>An entry that shows it</summary>",
        "",
        "```json",
        ...json,
        "```",
        "",
        "</details>",
        "",
      ]
    : [];
  return [
    `- ${block.label ? `**${escapeMarkdown(block.label)}**: ` : ""}${escapeMarkdown(block.item)}`,
    ...(block.details ?? []).map((detail) => `  - ${escapeMarkdown(detail)}`),
    ...example.map((line) => line && `  ${line}`),
  ];
}

/** A heading with its items, or nothing if there are none. */
export function section(heading: string, items: readonly string[]): Block[] {
  return items.length > 0 ? [{ heading }, ...items.map((item) => ({ item }))] : [];
}
