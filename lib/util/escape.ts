/** Text with control and direction characters spelled out, so that it cannot steer a terminal or hide in a page. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** Lines for a terminal. */
export function plainText(lines: readonly string[]): string {
  return `${lines.map(printable).join("\n")}\n`;
}

/** JSON that is as safe to print as `plainText`, and parses to the same value. */
export function jsonText(value: unknown): string {
  return plainText(JSON.stringify(value, undefined, 2).split("\n"));
}

export function escapeHtml(text: string): string {
  return printable(text).replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);
}

/** Text for one line or table cell of Markdown. An underscore inside a word is no markup. */
export function escapeMarkdown(text: string): string {
  return printable(text)
    .replace(/[\\`*[\]|~$]|(?<![a-z\d])_|_(?![a-z\d])|^[#+-]/gi, "\\$&")
    .replace(/[&<>]/g, (char) => `&#${char.charCodeAt(0)};`)
    .replace(/(?<!\w)@/g, "@<!-- -->");
}

/** One word for a POSIX shell. */
export function shellWord(text: string): string {
  return /^[\w=:./-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}

/** Rows as lines with aligned columns. */
export function columns(rows: readonly (readonly string[])[]): string[] {
  const cells = rows.map((row) => row.map(printable));
  const widths = cells.reduce<number[]>(
    (most, row) => row.map((cell, index) => Math.max(cell.length, most[index] ?? 0)),
    [],
  );
  return cells.map((row) =>
    row
      .map((cell, index) => cell.padEnd(widths[index] ?? 0))
      .join("  ")
      .trimEnd(),
  );
}
