// The way in to this folder: opens each export, tells its format and hands it to the right reader.

import { createReadStream, readdirSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import { asInputError, InputError } from "../util/input-error";
import { readCsv, sniffCsv } from "./csv-reader";
import { readJson } from "./json-reader";
import { EXPORT_COMMAND, RecordError, type Emit } from "./record";
import { decodeText, peek } from "./text-stream";
import { unwrap, type Receiver } from "./unwrap";
import { readYaml } from "./yaml-reader";

const STDIN = "-";
const READ_BYTES = 1024 * 1024;
/** How much of an export is looked at to tell its format. */
const HEAD_CHARACTERS = 64 * 1024;

/** Files that an operating system leaves in a folder, such as `.DS_Store`. They are no part of an export. */
const HIDDEN_FILE = /^(\.|Thumbs\.db$|desktop\.ini$)/;

const JSON_START = /^[[{]/;
/** Any comments, and then a document marker, a directive or a first `key: `. */
const YAML_START = /^(#.*\s+)*(---|%YAML|(- )?["']?\w+["']?:\s)/;

/** Reads exports from files, folders and standard input (`-`), telling their shapes apart by content. */
export async function readExports(
  paths: readonly string[],
  receiver: Receiver,
  stdin: AsyncIterable<Buffer>,
): Promise<void> {
  const files = paths.flatMap((path) => (path === STDIN ? [STDIN] : filesAt(path)));
  for (const file of files) {
    const name = file === STDIN ? "standard input" : file;
    try {
      const bytes = file === STDIN ? stdin : createReadStream(file, { highWaterMark: READ_BYTES });
      await readExport(bytes, name, receiver);
    } catch (error) {
      if (error instanceof RecordError) throw new InputError(`${name}:${error.line}: ${error.message}`);
      throw asInputError(error, name);
    }
  }
}

/** The file at a path, or every file in and under the folder there, in order of name. */
function filesAt(path: string, foldersAbove: readonly string[] = []): string[] {
  try {
    if (!statSync(path).isDirectory()) return [path];
    const folder = realpathSync(path);
    // A symbolic link can lead back to a folder that is being read.
    if (foldersAbove.includes(folder)) return [];
    const names = readdirSync(path).filter((name) => !HIDDEN_FILE.test(name));
    return names.sort().flatMap((name) => filesAt(join(path, name), [...foldersAbove, folder]));
  } catch (error) {
    throw asInputError(error, path);
  }
}

async function readExport(bytes: AsyncIterable<Buffer>, name: string, receiver: Receiver): Promise<void> {
  const [firstChunks, text] = await peek(decodeText(bytes, name), HEAD_CHARACTERS);
  const head = firstChunks.join("");
  const start = head.trimStart();
  const emit: Emit = (record, line) => unwrap(record, line, receiver);

  if (start === "" || JSON_START.test(start)) return readJson(text, emit);
  if (start.startsWith("---")) return readYaml(text, emit);
  // CSV comes before other YAML, because a title above its header can look like `key: value`.
  const layout = sniffCsv(head);
  if (layout) return readCsv(text, layout, emit, (message) => receiver.warn(message));
  if (YAML_START.test(start)) return readYaml(text, emit);
  throw new RecordError(
    1,
    `this is not JSON, YAML or CSV with log entries. Export them with: ${EXPORT_COMMAND}`,
  );
}
