import { printable } from "../util/escape";

// Text as it is laid out for a terminal.

/** Lines for a terminal, each made printable and ended by a line break. */
export function plainText(lines: readonly string[]): string {
  return `${lines.map(printable).join("\n")}\n`;
}

/** JSON that is as safe to print as `plainText`, and parses to the same value. */
export function jsonText(value: unknown): string {
  return plainText(JSON.stringify(value, undefined, 2).split("\n"));
}

/** Rows as lines with aligned columns. Every row must have the same number of cells. */
export function columns(rows: readonly (readonly string[])[]): string[] {
  const printableRows = rows.map((row) => row.map(printable));
  let widths: number[] = [];
  for (const row of printableRows)
    widths = row.map((cell, column) => Math.max(cell.length, widths[column] ?? 0));
  return printableRows.map((row) => {
    const padded = row.map((cell, column) => cell.padEnd(widths[column] ?? 0));
    return padded.join("  ").trimEnd();
  });
}
