/** A whole CRAM file, a container at a time. */

import { loadCrc32 } from "../../compress/whole.ts";
import type { ByteSource } from "../../internal/byte_source.ts";
import { ParseError } from "../../internal/errors.ts";
import { decodeText } from "../../internal/text.ts";
import { limitsOf } from "../../io/parsing.ts";
import { SamHeader } from "../header.ts";
import type { ReadSamOptions } from "../read.ts";
import type { Parts } from "../reader.ts";
import { FILE_HEADER, readBlock, unpack } from "./block.ts";
import { type Container, ContainerReader, isEndMarker } from "./container.ts";
import { Cursor, Damage, locate } from "./cursor.ts";
import { CramDecoder } from "./decoder.ts";

/** Yields the header and the batches of a file, given from its first byte. */
export async function* decodeCram(input: ByteSource, options: ReadSamOptions): Parts {
  const containers = new ContainerReader(input, options.name);
  const header = await readCramHeader(containers, options);
  yield header;
  containers.reuse = true;
  const decoder = new CramDecoder(header, options);
  try {
    yield* decoder.batches(dataContainers(containers, options));
  } finally {
    await decoder.close();
  }
}

/** Reads the file definition and the first container, which holds the SAM header. */
export async function readCramHeader(
  containers: ContainerReader,
  options: ReadSamOptions,
): Promise<SamHeader> {
  const { name: source } = options;
  await containers.definition();
  const byteOffset = containers.offset;
  const fault = (code: string, reason: string): ParseError =>
    new ParseError(code, `Cannot read the CRAM header: ${reason}`, { source, byteOffset });
  const container = await containers.next();
  if (!container) throw fault("truncated", "the file ends before it");
  try {
    const crc32 = container.isOld ? undefined : await loadCrc32();
    const blocks = new Cursor(container.data, "a block");
    const block = readBlock(blocks, crc32);
    if (block.type !== FILE_HEADER) throw new Damage("it does not hold the SAM header");
    // The other blocks are room for the header to grow into.
    for (let i = 1; i < container.blockCount && blocks.left > 0; i++) readBlock(blocks, crc32);
    const { maxHeaderBytes } = limitsOf(options);
    if (block.size > maxHeaderBytes) {
      const limit = "and the `maxHeaderBytes` option is the limit";
      throw fault("limit", `it claims over ${maxHeaderBytes} bytes, ${limit}`);
    }
    const text = new Cursor(await unpack(block), "the SAM header");
    return parseHeader(decodeText(text.take(text.uint32())).split("\0", 1)[0]!);
  } catch (error) {
    throw locate(error, source, byteOffset);
  }

  function parseHeader(text: string): SamHeader {
    let header;
    try {
      header = new SamHeader(text);
    } catch (error) {
      throw error instanceof ParseError ? fault("invalid-header", error.message) : error;
    }
    // Records count contigs by their lines, so one that is dropped would shift the rest.
    if (header.dictionary.size === (text.match(/^@SQ/gm)?.length ?? 0)) return header;
    throw fault("invalid-header", "an @SQ line is repeated, or lacks its name or length");
  }
}

/** Yields the containers after the header, and checks that the file ends as it should. */
export async function* dataContainers(
  containers: ContainerReader,
  options: ReadSamOptions,
): AsyncGenerator<Container, void> {
  for (let container; (container = await containers.next());) {
    yield container;
    if (isEndMarker(container) && !await containers.hasNext()) {
      return await skipTrailing(containers, options);
    }
  }
  // The marker came with version 2.1.
  if (containers.version === "2.0") return;
  const reason = "The CRAM end marker is missing, so the file is likely truncated";
  const advice = options.lenient ? "" : ". The `lenient` option reads it all the same";
  const position = { source: options.name, byteOffset: containers.offset };
  const error = new ParseError("missing-end-marker", reason + advice, position);
  if (!options.lenient) throw error;
  options.onWarning?.(error);
}

/** Bytes after the end marker are harmless, unless the start or the end of a file is among them. */
async function skipTrailing(containers: ContainerReader, options: ReadSamOptions): Promise<void> {
  const position = { source: options.name, byteOffset: containers.offset };
  const where = `the CRAM end marker, from byte ${containers.offset}`;
  let isPadding = true;
  for (let bytes; (bytes = await containers.look(16384)).length > 0;) {
    isPadding &&= bytes.every((byte) => byte === 0);
    if (!isPadding && /CRAM|\xe0EOF/.test(String.fromCharCode(...bytes))) {
      const reason = `Cannot read the further CRAM data after ${where}. ` +
        "The file is corrupt, or was joined with `cat` and not `samtools cat`";
      throw new ParseError("corrupt", reason, position);
    }
    // The last few bytes are looked at again, in case a mark lies across the edge.
    await containers.take(bytes.length > 3 ? bytes.length - 3 : bytes.length);
  }
  if (isPadding) return;
  const reason = `Ignored the bytes after ${where}`;
  options.onWarning?.(new ParseError("trailing-bytes", reason, position));
}
