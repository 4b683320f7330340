import { createReadStream, readdirSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import { asInputError, InputError } from "../util/input-error";
import { readCsv, sniffCsv } from "./csv-reader";
import { readJson } from "./json-reader";
import { EXPORT_COMMAND, RecordError, type Emit } from "./limits";
import { decodeText, peek } from "./text-stream";
import { unwrap, type Receiver } from "./unwrap";
import { readYaml } from "./yaml-reader";

/** Reads exports from files, folders and standard input (`-`), telling their shapes apart by content. */
export async function readExports(
  paths: readonly string[],
  receiver: Receiver,
  stdin: AsyncIterable<Buffer>,
): Promise<void> {
  for (const path of paths.flatMap((given) => (given === "-" ? [given] : filesAt(given)))) {
    const name = path === "-" ? "standard input" : path;
    try {
      await readExport(
        path === "-" ? stdin : createReadStream(path, { highWaterMark: 1 << 20 }),
        name,
        receiver,
      );
    } catch (error) {
      throw error instanceof RecordError
        ? new InputError(`${name}:${error.line}: ${error.message}`)
        : asInputError(error, name);
    }
  }
}

/** Hidden files in a folder, such as `.DS_Store`, are no part of an export. */
function filesAt(path: string, above: readonly string[] = []): string[] {
  try {
    if (!statSync(path).isDirectory()) return [path];
    const real = realpathSync(path);
    if (above.includes(real)) return [];
    const names = readdirSync(path).filter((name) => !/^(\.|Thumbs\.db$|desktop\.ini$)/.test(name));
    return names.sort().flatMap((name) => filesAt(join(path, name), [...above, real]));
  } catch (error) {
    throw asInputError(error, path);
  }
}

async function readExport(bytes: AsyncIterable<Buffer>, name: string, receiver: Receiver): Promise<void> {
  const [chunks, text] = await peek(decodeText(bytes, name), 1 << 16);
  const head = chunks.join("").trimStart();
  const emit: Emit = (record, line) => unwrap(record, line, receiver);
  if (head === "" || /^[[{]/.test(head)) return readJson(text, emit);
  const csv = head.startsWith("---") ? undefined : sniffCsv(chunks.join(""));
  if (csv) return readCsv(text, csv, emit, (message) => receiver.warn(message));
  if (/^(#.*\s+)*(---|%YAML|(- )?["']?\w+["']?:\s)/.test(head)) return readYaml(text, emit);
  throw new RecordError(
    1,
    `this is not JSON, YAML or CSV with log entries. Export them with: ${EXPORT_COMMAND}`,
  );
}
