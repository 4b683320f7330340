import { RecordError } from "./record";

// How large and how deep a record may be, so that a broken file is refused before it exhausts memory.

/** Google caps an entry at 256 KB, so this leaves room for a page of them. */
export const MAX_RECORD_CHARACTERS = 8 * 1024 * 1024;
/** How many levels deep a record can be. Code that walks a much deeper one would overflow the stack. */
export const MAX_NESTING = 1000;

/** The error for a record of more than `MAX_RECORD_CHARACTERS`. */
export function tooLarge(line: number): RecordError {
  return new RecordError(
    line,
    "the record that starts here is never closed, or has more than 8 MiB, which no log entry has. Repair or remove it.",
  );
}

/** The error for a record of more than `MAX_NESTING` levels. */
export function tooDeep(line: number): RecordError {
  return new RecordError(
    line,
    `the record is nested more than ${MAX_NESTING} levels deep, which no log entry is. Remove it.`,
  );
}

/** Quoted text is matched whole, so that the brackets inside it are not counted. */
const QUOTED_TEXT_OR_BRACKET = /"(?:[^"\\\n]|\\.){0,65536}"|[[\]{}]/g;

/** Refuses text whose brackets nest too deeply, before a parser sees it. */
export function checkNesting(text: string, line: number): void {
  // Each level takes two brackets.
  if (text.length <= MAX_NESTING * 2) return;
  let depth = 0;
  for (const [piece] of text.matchAll(QUOTED_TEXT_OR_BRACKET)) {
    if (piece === "[" || piece === "{") depth++;
    if (piece === "]" || piece === "}") depth--;
    if (depth > MAX_NESTING) throw tooDeep(line);
  }
}

/** Refuses a value, already parsed, whose objects and lists nest too deeply. */
export function checkParsedNesting(value: unknown, line: number, depth = 1): void {
  if (typeof value !== "object" || value === null) return;
  if (depth > MAX_NESTING) throw tooDeep(line);
  for (const child of Object.values(value)) checkParsedNesting(child, line, depth + 1);
}
