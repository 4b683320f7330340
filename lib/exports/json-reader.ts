import { MAX_NESTING, MAX_RECORD_CHARACTERS, RecordError, tooDeep, tooLarge, type Emit } from "./limits";

/**
 * Reads JSON records from a stream: one a line, one after another, in arrays, or in the list of an API page.
 * It only finds where each record ends and leaves the rest to `JSON.parse`, which no streaming parser comes near.
 */
export async function readJson(chunks: AsyncIterable<string>, emit: Emit): Promise<void> {
  const framer = new Framer(emit);
  for await (const chunk of chunks) framer.push(chunk);
  framer.end();
}

const [NEWLINE, SPACE, QUOTE, COMMA, OPEN_LIST, BACKSLASH, CLOSE_LIST, OPEN, CLOSE, BOM] = [
  10, 32, 34, 44, 91, 92, 93, 123, 125, 0xfeff,
];
const PAGE = /\{\s*"(?:entries|receivedMessages)"\s*:\s*\[(?=\s*\{)/y;

class Framer {
  private text = "";
  private at = 0;
  private line = 1;
  /** The list that is open, with the line on which it began. */
  private list?: { readonly isPage: boolean; readonly line: number };
  /** A long record is scanned again only once twice as much of it has arrived. */
  private awaited = 0;

  constructor(private readonly emit: Emit) {}

  push(chunk: string): void {
    this.text = this.text.slice(this.at) + chunk;
    this.at = 0;
    if (this.text.length >= this.awaited) this.drain();
  }

  end(): void {
    this.drain();
    const open = this.at < this.text.length ? this.line : this.list?.line;
    if (open !== undefined)
      throw new RecordError(
        open,
        "the JSON that starts here is never closed. The export was cut off: download it again.",
      );
  }

  private drain(): void {
    this.awaited = 0;
    while (this.at < this.text.length) {
      const char = this.text.charCodeAt(this.at);
      if (char === OPEN) {
        if (this.record()) continue;
        if (this.text.length - this.at > MAX_RECORD_CHARACTERS) throw tooLarge(this.line);
        this.awaited = Math.min(2 * (this.text.length - this.at), MAX_RECORD_CHARACTERS + 1);
        return;
      }
      this.at++;
      if (char === NEWLINE) this.line++;
      else if (char === OPEN_LIST && !this.list) this.list = { isPage: false, line: this.line };
      else if (char === CLOSE_LIST && this.list) this.closeList(this.list.isPage);
      else if (char > SPACE && char !== BOM && !(char === COMMA && this.list)) {
        const found = JSON.stringify(this.text.slice(this.at - 1, this.at + 30).split("\n")[0]);
        throw new RecordError(
          this.line,
          `${found} stands where a log entry should start. Repair or remove it.`,
        );
      }
    }
  }

  /** What follows a page's list is read as a page without entries. */
  private closeList(isPage: boolean): void {
    this.list = undefined;
    if (!isPage) return;
    this.text = `{"entries":[]${this.text.slice(this.at)}`;
    this.at = 0;
  }

  /** Reads the record at hand; false if it has not all arrived. */
  private record(): boolean {
    if (!this.list && (this.wholeLine() || this.openPage())) return true;
    const { text, at, line } = this;
    let depth = 0;
    let lines = 0;
    for (let index = at; index < text.length; index++) {
      const char = text.charCodeAt(index);
      if (char === QUOTE) {
        for (index++; index < text.length && text.charCodeAt(index) !== QUOTE; index++) {
          if (text.charCodeAt(index) === NEWLINE)
            throw new RecordError(
              line + lines,
              "the line ends inside a quoted text. Repair or remove the record.",
            );
          if (text.charCodeAt(index) === BACKSLASH) index++;
        }
      } else if (char === NEWLINE) {
        lines++;
      } else if (char === OPEN || char === OPEN_LIST) {
        if (++depth > MAX_NESTING) throw tooDeep(line);
      } else if ((char === CLOSE || char === CLOSE_LIST) && --depth === 0) {
        if (index - at > MAX_RECORD_CHARACTERS) throw tooLarge(line);
        this.emit(parseRecord(text.slice(at, index + 1), line), line);
        this.at = index + 1;
        this.line += lines;
        return true;
      }
    }
    return false;
  }

  /** The usual case, without a scan. A line this short cannot be too large or too deep. */
  private wholeLine(): boolean {
    const end = this.text.indexOf("\n", this.at);
    if (end < this.at + 8 || end - this.at > 2 * MAX_NESTING) return false;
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

  private openPage(): boolean {
    PAGE.lastIndex = this.at;
    const start = PAGE.exec(this.text)?.[0];
    if (start === undefined) return false;
    this.list = { isPage: true, line: this.line };
    this.at += start.length;
    this.line += start.split("\n").length - 1;
    return true;
  }
}

function parseRecord(text: string, line: number): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new RecordError(
      line,
      `the record that starts here is not valid JSON (${(error as Error).message.slice(0, 120)}). Repair or remove it.`,
    );
  }
}
