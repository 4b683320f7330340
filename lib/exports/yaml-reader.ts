import { LineCounter, parseDocument } from "yaml";
import { checkNesting, MAX_RECORD_CHARACTERS, RecordError, tooLarge, type Emit } from "./limits";

/** Reads the YAML documents that `gcloud logging read` prints, one at a time. */
export async function readYaml(chunks: AsyncIterable<string>, emit: Emit): Promise<void> {
  let pending = "";
  let line = 1;
  const finish = (document: string): void => {
    const text = document.replace(/\r\n?/g, "\n");
    const record = parseRecord(text, line);
    if (record !== null && record !== "") emit(record, line);
    line += text.split("\n").length - 1;
  };
  for await (const chunk of chunks) {
    const documents = (pending + chunk).split(/^\uFEFF?(?=---\s)/m);
    pending = documents.pop() ?? "";
    documents.forEach(finish);
    if (pending.length > MAX_RECORD_CHARACTERS) throw tooLarge(line);
  }
  finish(pending);
}

function parseRecord(text: string, line: number): unknown {
  if (text.length > MAX_RECORD_CHARACTERS) throw tooLarge(line);
  if (/^%YAML.*\s*$/.test(text)) return null;
  checkNesting(text, line);
  const lineCounter = new LineCounter();
  let offset = 0;
  try {
    // No number is read: gcloud leaves an insertId such as 12e345 unquoted, as it does Norway's NO.
    const document = parseDocument(text, {
      schema: "failsafe",
      customTags: ["bool", "null"],
      lineCounter,
      prettyErrors: false,
    });
    const [error] = document.errors;
    if (!error) return document.toJS();
    offset = lineCounter.linePos(error.pos[0]).line - 1;
    throw error;
  } catch (error) {
    throw new RecordError(
      line + offset,
      `the record is not valid YAML (${(error as Error).message}). Repair or remove it.`,
    );
  }
}
