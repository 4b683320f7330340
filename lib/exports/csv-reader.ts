import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { CsvError, parse, type Info } from "csv-parse";
import { LIST_KEYS } from "../log/fields";
import { canonicalPath } from "../query/schema";
import { isObject } from "../util/collections";
import { parseIfJson } from "../util/json";
import { checkNesting, lossy, MAX_RECORD_CHARACTERS, RecordError, tooLarge, type Emit } from "./limits";
import { payloadKey } from "./table-row";

export interface CsvLayout {
  readonly delimiter: string;
  /** The number of lines above the header, such as a title or Excel's `sep=`. */
  readonly skipped: number;
}

/** Finds the header of a Logs Explorer download, whichever delimiter a spreadsheet has saved it with. */
export function sniffCsv(head: string): CsvLayout | undefined {
  for (const [skipped, line] of head.split(/\r\n?|\n/, 20).entries()) {
    const delimiter = [",", ";", "\t", "|"].find((candidate) => {
      const cells = line.split(candidate).map((cell) => cell.replace(/["'\s]/g, ""));
      return cells.length > 1 && cells.some((cell) => /^(log_?name|timestamp|insert_?id)$/i.test(cell));
    });
    if (delimiter) return { delimiter, skipped };
  }
  return undefined;
}

export async function readCsv(
  chunks: AsyncIterable<string>,
  { delimiter, skipped }: CsvLayout,
  emit: Emit,
  warn: (message: string) => void,
): Promise<void> {
  let header: string[] | undefined;
  let lines = 0;
  const take = (row: string[], info: Info): null => {
    const cells = row.map((cell) => cell.trim().replace(/^'/, ""));
    const line = lines + 1 + skipped;
    lines = info.lines;
    if (cells.every((cell) => cell === "") || cells.join() === header?.join()) return null;
    if (header) emit(toRecord(header, cells, line, warn), line);
    else header = cells;
    return null;
  };
  const parser = parse({
    delimiter,
    record_delimiter: ["\r\n", "\n", "\r"],
    relax_column_count: true,
    ltrim: delimiter !== "\t",
    max_record_size: MAX_RECORD_CHARACTERS,
    on_record: take,
  });
  try {
    await pipeline(Readable.from(skipLines(chunks, skipped)), parser.resume());
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const line = lines + 1 + skipped;
    throw error.code === "CSV_MAX_RECORD_SIZE"
      ? tooLarge(line)
      : new RecordError(
          line,
          `the row is not valid CSV (${error.message.split(":")[0]}). Repair or remove it.`,
        );
  }
}

async function* skipLines(chunks: AsyncIterable<string>, count: number): AsyncIterable<string> {
  let head: string | undefined = "";
  for await (const chunk of chunks) {
    if (head === undefined) {
      yield chunk;
      continue;
    }
    head += chunk;
    const top: string | undefined = new RegExp(
      `^\\uFEFF?(?:[^\\r\\n]*(?:\\r\\n|\\r(?=[^\\n])|\\n)){${count}}`,
    ).exec(head)?.[0];
    if (top === undefined || head === "") continue;
    yield head.slice(top.length);
    head = undefined;
  }
}

/** A row as a nested record. A dot in a column's name leads into an object, and a cell can hold JSON. */
function toRecord(
  header: readonly string[],
  cells: readonly string[],
  line: number,
  warn: (message: string) => void,
): unknown {
  if (cells.slice(header.length).some((cell) => cell !== "")) {
    throw new RecordError(
      line,
      `the row has ${cells.length} cells, but the header has ${header.length}. Repair or remove it.`,
    );
  }
  const record: Record<string, unknown> = {};
  header.forEach((column, index) => {
    const cell = cells[index] ?? "";
    const written = column.split(".");
    const path = [...(canonicalPath(written) ?? written)];
    if (cell === "" || column === "" || path.includes("__proto__")) return;
    if (
      /^#[A-Z]+[?!]$|^Err:\d+$|^-?\d([.,]\d+)?E\+\d+$/.test(cell) &&
      /insertId|_id$|\.id$|eventId/i.test(column)
    ) {
      warn(
        `A spreadsheet has overwritten values of ${column}, which are left out.${path[0] === "insertId" ? " Duplicates among those rows are counted twice." : ""}`,
      );
      return;
    }
    const value = toValue(cell, line);
    if (path[0] === "jsonPayload" && LIST_KEYS.includes(payloadKey(path[1] ?? "")) && !Array.isArray(value)) {
      throw lossy(line, `${column} is ${JSON.stringify(cell.slice(0, 60))} instead of a whole JSON list`);
    }
    const last = path.pop() as string;
    path.reduce(
      (parent, key) =>
        isObject(parent[key]) && Object.hasOwn(parent, key) ? parent[key] : (parent[key] = {}),
      record,
    )[last] = value;
  });
  return record;
}

function toValue(cell: string, line: number): unknown {
  if (!/^[[{]/.test(cell)) return cell;
  checkNesting(cell, line);
  return parseIfJson(cell);
}
