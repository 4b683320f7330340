// Reads JSON exports of any size, one record at a time.

import { MAX_NESTING, MAX_RECORD_CHARACTERS, tooDeep, tooLarge } from "./limits";
import { RecordError, type Emit } from "./record";

/** What sets one kind of JSON file apart from another. */
export interface JsonOptions {
  /** A sticky pattern for a page up to its first record. The page follows its records, with its list emptied. */
  readonly pageStart: RegExp;
  readonly maxCharacters: number;
  /** Called before the first record of a list or page. */
  readonly onListStart?: () => void;
  /** Called after the last record of a list that is not in a page. */
  readonly onListEnd?: () => void;
}

/**
 * Reads JSON records from a stream: one a line, one after another, in arrays, or in the list of an API page.
 * It only finds where each record ends and leaves the rest to `JSON.parse`, which no streaming parser comes near.
 */
export async function readJson(
  chunks: AsyncIterable<string>,
  emit: Emit,
  options: JsonOptions = { pageStart: PAGE_START, maxCharacters: MAX_RECORD_CHARACTERS },
): Promise<void> {
  const splitter = new RecordSplitter(emit, options);
  for await (const chunk of chunks) splitter.push(chunk);
  splitter.end();
}

const NEWLINE = "\n".charCodeAt(0);
const SPACE = " ".charCodeAt(0);
const QUOTE = '"'.charCodeAt(0);
const COMMA = ",".charCodeAt(0);
const BACKSLASH = "\\".charCodeAt(0);
const OPEN_LIST = "[".charCodeAt(0);
const CLOSE_LIST = "]".charCodeAt(0);
const OPEN_OBJECT = "{".charCodeAt(0);
const CLOSE_OBJECT = "}".charCodeAt(0);
const BYTE_ORDER_MARK = 0xfeff;

/** A page of Logging's `entries.list` or Pub/Sub's `pull`, up to its first record: `{"entries": [`. */
const PAGE_START = /\{\s*"(?:entries|receivedMessages)"\s*:\s*\[(?=\s*\{)/y;

/** A shorter line is most likely the lone `{` of an indented record, and a failed parse is slow. */
const SHORTEST_WHOLE_LINE = 8;
/** Each level takes two brackets, so a line of this length cannot be too deep, let alone too large. */
const LONGEST_WHOLE_LINE = 2 * MAX_NESTING;

/** Finds where each record starts and ends in text that arrives in chunks, and emits it parsed. */
class RecordSplitter {
  /** The text that has arrived, of which everything before `at` has been read. */
  private text = "";
  private at = 0;
  /** The line of the file that `at` is on. */
  private line = 1;
  /** The list of records that is open, with the line on which it began. */
  private list?: { readonly pageStart?: string; readonly line: number };
  /** How much unread text to wait for. A long record is scanned again only once twice as much has arrived. */
  private awaited = 0;

  constructor(
    private readonly emit: Emit,
    private readonly options: JsonOptions,
  ) {}

  push(chunk: string): void {
    this.text = this.text.slice(this.at) + chunk;
    this.at = 0;
    if (this.text.length >= this.awaited) this.readArrived();
  }

  end(): void {
    this.readArrived();
    if (this.at < this.text.length) throw neverClosed(this.line);
    if (this.list) throw neverClosed(this.list.line);
  }

  /** Reads every record that has arrived in full. */
  private readArrived(): void {
    this.awaited = 0;
    while (this.at < this.text.length) {
      const char = this.text.charCodeAt(this.at);
      if (char === OPEN_OBJECT) {
        if (this.readRecord()) continue;
        this.awaitRestOfRecord();
        return;
      }
      // Between records there can only be space, and the brackets and commas of one list.
      this.at++;
      if (char === NEWLINE) this.line++;
      else if (char <= SPACE || char === BYTE_ORDER_MARK) continue;
      else if (char === COMMA && this.list) continue;
      else if (char === OPEN_LIST && !this.list) this.openList();
      else if (char === CLOSE_LIST && this.list) this.closeList(this.list.pageStart);
      else throw this.strayText();
    }
  }

  private awaitRestOfRecord(): void {
    const arrived = this.text.length - this.at;
    if (arrived > this.options.maxCharacters) throw tooLarge(this.line);
    this.awaited = Math.min(2 * arrived, this.options.maxCharacters + 1);
  }

  /** The error for the character that was just read. */
  private strayText(): RecordError {
    const [excerpt] = this.text.slice(this.at - 1, this.at + 30).split("\n");
    return new RecordError(
      this.line,
      `${JSON.stringify(excerpt)} stands where a log entry should start. Repair or remove it.`,
    );
  }

  private openList(pageStart?: string): void {
    this.list = { pageStart, line: this.line };
    this.options.onListStart?.();
  }

  private closeList(pageStart?: string): void {
    this.list = undefined;
    if (pageStart === undefined) return this.options.onListEnd?.();
    // A page goes on after its list, perhaps with a `nextPageToken`. With its start put back, that is one more record.
    this.text = `${pageStart.replaceAll("\n", " ")}]${this.text.slice(this.at)}`;
    this.at = 0;
  }

  /** Reads the record at hand by counting brackets up to its end; false if it has not all arrived. */
  private readRecord(): boolean {
    if (!this.list && (this.readWholeLine() || this.openPage())) return true;
    const { text, at, line } = this;
    let depth = 0;
    let lineBreaks = 0;
    for (let index = at; index < text.length; index++) {
      const char = text.charCodeAt(index);
      if (char === QUOTE) {
        // Skip to the closing quote, since brackets in quoted text do not count.
        for (index++; index < text.length && text.charCodeAt(index) !== QUOTE; index++) {
          if (text.charCodeAt(index) === NEWLINE) throw brokenQuote(line + lineBreaks);
          if (text.charCodeAt(index) === BACKSLASH) index++;
        }
      } else if (char === NEWLINE) {
        lineBreaks++;
      } else if (char === OPEN_OBJECT || char === OPEN_LIST) {
        depth++;
        if (depth > MAX_NESTING) throw tooDeep(line);
      } else if (char === CLOSE_OBJECT || char === CLOSE_LIST) {
        depth--;
        if (depth > 0) continue;
        if (index - at > this.options.maxCharacters) throw tooLarge(line);
        this.emit(parseRecord(text.slice(at, index + 1), line), line);
        this.at = index + 1;
        this.line += lineBreaks;
        return true;
      }
    }
    return false;
  }

  /** Reads the rest of the line if that is one record. This is the usual case, and it needs no counting. */
  private readWholeLine(): boolean {
    const end = this.text.indexOf("\n", this.at);
    const length = end - this.at;
    if (length < SHORTEST_WHOLE_LINE || length > LONGEST_WHOLE_LINE) return false;
    let record: unknown;
    try {
      record = JSON.parse(this.text.slice(this.at, end));
    } catch {
      return false;
    }
    this.emit(record, this.line);
    this.at = end;
    return true;
  }

  /** Steps into the list of an API page if one starts here, so that its records are read one at a time. */
  private openPage(): boolean {
    const { pageStart } = this.options;
    pageStart.lastIndex = this.at;
    const start = pageStart.exec(this.text)?.[0];
    if (start === undefined) return false;
    this.openList(start);
    this.at += start.length;
    this.line += start.split("\n").length - 1;
    return true;
  }
}

function neverClosed(line: number): RecordError {
  return new RecordError(
    line,
    "the JSON that starts here is never closed. The export was cut off: download it again.",
  );
}

function brokenQuote(line: number): RecordError {
  return new RecordError(line, "the line ends inside a quoted text. Repair or remove the record.");
}

function parseRecord(text: string, line: number): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const problem = (error as Error).message.slice(0, 120);
    throw new RecordError(
      line,
      `the record that starts here is not valid JSON (${problem}). Repair or remove it.`,
    );
  }
}
