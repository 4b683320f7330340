// Reads YAML exports of any size, one document at a time.

import { LineCounter, parseDocument, type ScalarTag } from "yaml";
import { checkNesting, MAX_RECORD_CHARACTERS, tooLarge } from "./limits";
import { RecordError, type Emit } from "./record";

/** The place before a `---` line. Files that were joined into one can have a byte-order mark there. */
const DOCUMENT_START = /^\uFEFF?(?=---\s)/m;
const OTHER_LINE_BREAK = /\r\n?/g;
/** A `%YAML 1.2` line, which stands before the first `---` and so is split off by itself. */
const LONE_DIRECTIVE = /^%YAML.*\s*$/;

/** A number as gcloud writes one. It quotes any text of this form, but not `12e345` or `089`. */
export const GCLOUD_NUMBER: ScalarTag = {
  tag: "tag:yaml.org,2002:float",
  default: true,
  test: /^-?(0|[1-9]\d{0,14})(\.\d+(e[-+]\d+)?)?$/,
  resolve: (text) => Number(text),
};

/** Emits a record for each of the YAML documents that gcloud prints. */
export async function readYaml(
  chunks: AsyncIterable<string>,
  emit: Emit,
  tags: readonly ScalarTag[] = [],
): Promise<void> {
  let pending = "";
  let line = 1;
  const readDocument = (document: string): void => {
    const text = document.replace(OTHER_LINE_BREAK, "\n");
    const record = parseRecord(text, line, tags);
    const isEmpty = record === null || record === "";
    if (!isEmpty) emit(record, line);
    line += text.split("\n").length - 1;
  };
  for await (const chunk of chunks) {
    const documents = (pending + chunk).split(DOCUMENT_START);
    // The last document may go on in the next chunk.
    pending = documents.pop() ?? "";
    documents.forEach(readDocument);
    if (pending.length > MAX_RECORD_CHARACTERS) throw tooLarge(line);
  }
  readDocument(pending);
}

function parseRecord(text: string, line: number, tags: readonly ScalarTag[]): unknown {
  if (text.length > MAX_RECORD_CHARACTERS) throw tooLarge(line);
  if (LONE_DIRECTIVE.test(text)) return null;
  checkNesting(text, line);
  const lineCounter = new LineCounter();
  let faultyLine = line;
  try {
    // No number is read without a tag for it: gcloud leaves an insertId such as 12e345 unquoted, as it does Norway's NO.
    const document = parseDocument(text, {
      schema: "failsafe",
      customTags: ["bool", "null", ...tags],
      lineCounter,
      prettyErrors: false,
    });
    const [error] = document.errors;
    if (!error) return document.toJS();
    const [errorStart] = error.pos;
    faultyLine += lineCounter.linePos(errorStart).line - 1;
    throw error;
  } catch (error) {
    // The library lists most faults, but throws some, such as an alias that leads nowhere.
    throw new RecordError(
      faultyLine,
      `the record is not valid YAML (${(error as Error).message}). Repair or remove it.`,
    );
  }
}
