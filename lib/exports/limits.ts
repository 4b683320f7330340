import { InputError } from "../util/input-error";

/** Google caps an entry at 256 KB, so this leaves room for a page of them. */
export const MAX_RECORD_CHARACTERS = 8 * 1024 * 1024;
export const MAX_NESTING = 1000;

export const EXPORT_COMMAND = `gcloud logging read 'logName:"access_transparency"' --project=PROJECT --freshness=400d --format=json`;

/** Takes one record of an export, with the line on which it starts. */
export type Emit = (record: unknown, line: number) => void;

/** A fault of a record. The file's name is added where it is known. */
export class RecordError extends InputError {
  constructor(
    readonly line: number,
    message: string,
  ) {
    super(message);
  }
}

export function tooLarge(line: number): RecordError {
  return new RecordError(
    line,
    "the record that starts here is never closed, or has more than 8 MiB, which no log entry has. Repair or remove it.",
  );
}

export function tooDeep(line: number): RecordError {
  return new RecordError(
    line,
    `the record is nested more than ${MAX_NESTING} levels deep, which no log entry is. Remove it.`,
  );
}

export function lossy(line: number, problem: string): RecordError {
  return new RecordError(
    line,
    `${problem}, so the export cannot be read faithfully. Export again with: ${EXPORT_COMMAND}`,
  );
}

/** Refuses text whose brackets nest too deeply, before a parser sees it. */
export function checkNesting(text: string, line: number): void {
  if (text.length <= MAX_NESTING * 2) return;
  let depth = 0;
  for (const [piece] of text.matchAll(/"(?:[^"\\\n]|\\.){0,65536}"|[[\]{}]/g)) {
    depth += piece === "[" || piece === "{" ? 1 : piece.length === 1 ? -1 : 0;
    if (depth > MAX_NESTING) throw tooDeep(line);
  }
}
