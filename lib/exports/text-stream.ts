import { isAscii } from "node:buffer";
import { pipeline, Readable } from "node:stream";
import { StringDecoder } from "node:string_decoder";
import { createGunzip } from "node:zlib";
import { sniffEncoding } from "../util/encoding";
import { InputError } from "../util/input-error";

/** The first chunks of a stream, enough to reach `size` past leading space, and the whole stream again. */
export async function peek<Chunk extends Buffer | string>(
  stream: AsyncIterable<Chunk>,
  size: number,
): Promise<[Chunk[], AsyncIterable<Chunk>]> {
  const iterator = stream[Symbol.asyncIterator]();
  const head: Chunk[] = [];
  for (let length = 0; length < size;) {
    const next = await iterator.next();
    if (next.done) break;
    head.push(next.value);
    length +=
      typeof next.value === "string" && length === 0 ? next.value.trimStart().length : next.value.length;
  }
  async function* again(): AsyncIterable<Chunk> {
    try {
      yield* head;
      yield* { [Symbol.asyncIterator]: () => iterator };
    } finally {
      await iterator.return?.();
    }
  }
  return [head, again()];
}

const PIECE = 1 << 16;
const REPLACEMENT = Buffer.from("\uFFFD");

/** The text in a stream of bytes that may be gzipped, UTF-16 or led by a byte-order mark. */
export async function* decodeText(input: AsyncIterable<Buffer>, name: string): AsyncIterable<string> {
  const [chunks, bytes] = await peek(input, 4);
  const head = Buffer.concat(chunks).subarray(0, 4);
  if (head[0] === 0x1f && head[1] === 0x8b) {
    // A failure reaches the reader as an error of the last stream.
    yield* decodeText(
      pipeline(Readable.from(bytes), createGunzip({ chunkSize: 1 << 16 }), () => undefined),
      name,
    );
    return;
  }
  if (head.toString("latin1") === "PK\x03\x04")
    throw new InputError(
      `${name} is a zip file or a workbook. Unpack it, or give the CSV that it was made from.`,
    );

  const encoding = sniffEncoding(head);
  if (encoding !== "utf-8") {
    const decoder = new TextDecoder(encoding);
    for await (const chunk of bytes) yield decoder.decode(chunk, { stream: true });
    yield decoder.decode();
    return;
  }
  const decoder = new StringDecoder("utf8");
  let before: Buffer = Buffer.alloc(0);
  for await (const chunk of inPieces(bytes)) {
    // Most exports are ASCII, which needs no decoding.
    const text =
      isAscii(chunk) && isAscii(before.subarray(-1)) ? chunk.toString("latin1") : decoder.write(chunk);
    if (text.includes("\uFFFD") && !Buffer.concat([before.subarray(-2), chunk]).includes(REPLACEMENT)) {
      const near = text.slice(Math.max(0, text.indexOf("\uFFFD") - 20), text.indexOf("\uFFFD") + 10);
      throw new InputError(
        `${name} is not UTF-8 or UTF-16 (near ${JSON.stringify(near)}). Save it again as UTF-8, in a spreadsheet as "CSV UTF-8".`,
      );
    }
    before = chunk;
    yield text;
  }
  yield decoder.end();
}

/** Large reads are cheaper, but V8 maps fresh memory for each string of more than about 128 KB. */
async function* inPieces(chunks: AsyncIterable<Buffer>): AsyncIterable<Buffer> {
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += PIECE) yield chunk.subarray(at, at + PIECE);
  }
}
