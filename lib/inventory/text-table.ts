// The tables that gcloud prints without --format.

import type { TakeRow } from "../exports/csv-reader";
import { sameItems } from "../util/collections";

/** Two spaces stand between columns, and a cell can hold single ones. */
const CELL = /\S+(?: \S+)*/g;
const FIELD = /^(?<label>[A-Z][A-Z_]*):(?: (?<value>.*))?$/;
const ONLY_ASCII = /^[ -~]*$/;

export function cellsOf(line: string): string[] {
  return line.match(CELL) ?? [];
}

/** Reads columns that are lined up with spaces, from the header on. */
export function readColumns(lines: readonly string[], skipped: number, take: TakeRow): void {
  let columns = [...(lines[skipped] ?? "").matchAll(CELL)];
  const header = columns.map(([label]) => label);
  for (const [index, line] of lines.entries()) {
    if (index <= skipped || line.trim() === "") continue;
    // Tables that were joined into one file repeat the header, with other widths.
    if (sameItems(cellsOf(line), header)) columns = [...line.matchAll(CELL)];
    else take(header, cellsUnder(columns, line), index + 1);
  }
}

/** A cell can be empty, so each is found by where it stands. gcloud aligns some ids on the right. */
function cellsUnder(columns: readonly RegExpExecArray[], line: string): string[] {
  // Other characters can be twice as wide, which shifts what follows them.
  if (!ONLY_ASCII.test(line)) return cellsOf(line);
  const cells = columns.map(() => "");
  for (const cell of line.matchAll(CELL)) {
    const overlapped = columns.findIndex(
      (column) => column.index < endOf(cell) && cell.index < endOf(column),
    );
    const before = columns.filter((column) => column.index <= cell.index).length - 1;
    const index = overlapped >= 0 ? overlapped : Math.max(before, 0);
    cells[index] = `${cells[index] ?? ""} ${cell[0]}`.trim();
  }
  return cells;
}

function endOf(match: RegExpExecArray): number {
  return match.index + match[0].length;
}

/** The labels of the first row, if the table is in the form that Cloud Shell prints: a `LABEL: value` on each line. */
export function labelsOfBlock(lines: readonly string[]): string[] {
  const end = lines.findIndex((line) => !FIELD.test(line));
  return lines.slice(0, end < 0 ? undefined : end).map((line) => line.slice(0, line.indexOf(":")));
}

/** Reads that form. A row ends where its first label comes again. */
export function readBlocks(lines: readonly string[], take: TakeRow): void {
  const rows: { labels: string[]; values: string[]; line: number }[] = [];
  for (const [index, line] of lines.entries()) {
    const { label, value = "" } = FIELD.exec(line)?.groups ?? {};
    if (!label) continue;
    if (rows.length === 0 || label === rows[0]?.labels[0])
      rows.push({ labels: [], values: [], line: index + 1 });
    rows.at(-1)?.labels.push(label);
    rows.at(-1)?.values.push(value.trim());
  }
  for (const { labels, values, line } of rows) take(labels, values, line);
}
