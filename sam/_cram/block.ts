/** A block is bytes compressed in one of nine ways, with a CRC (CRAM 3, section 8). */

import { type Crc32, decompressWhole } from "../../compress/whole.ts";
import { ParseError } from "../../internal/errors.ts";
import { type Cursor, Damage } from "./cursor.ts";

/** What a block holds. */
export const [FILE_HEADER, COMPRESSION_HEADER, SLICE_HEADER, EXTERNAL, CORE] = [0, 1, 2, 4, 5];

/** The ways of compressing, by their numbers. The last four came with version 3.1. */
export const METHODS = [
  "raw",
  "gzip",
  "bzip2",
  "xz",
  "rANS 4x8",
  "rANS Nx16",
  "arithmetic",
  "fqzcomp",
  "name tokeniser",
] as const;

export interface Block {
  /** An index into {@linkcode METHODS}. */
  method: number;
  type: number;
  /** What the encodings call an external block. */
  id: number;
  /** Its size when decompressed. */
  size: number;
  /** Its bytes as stored. */
  data: Uint8Array;
}

/** Reads a block and checks its CRC. Version 2 has none, and so no `crc32`. */
export function readBlock(cursor: Cursor, crc32: Crc32 | undefined): Block {
  const start = cursor.at;
  const [method, type, id] = [cursor.byte(), cursor.byte(), cursor.itf8()];
  const [stored, size] = [cursor.itf8(), cursor.itf8()];
  const data = cursor.take(stored);
  if (crc32 && crc32(cursor.bytes.subarray(start, cursor.at)) !== cursor.uint32()) {
    throw new Damage("a block fails its CRC");
  }
  if (size < 0) throw new Damage(`a block has a size of ${size}`);
  return { method, type, id, size, data };
}

/** Decompresses a block. The caller has checked that its `size` is bearable. */
export async function unpack(
  block: Block,
  output: Uint8Array = new Uint8Array(block.size),
): Promise<Uint8Array> {
  if (block.size === 0) return output;
  const bytes = await decode(block, output).catch((error) => {
    if (!(error instanceof ParseError) || /unsupported|limit/.test(error.code)) throw error;
    throw new Damage(`the ${METHODS[block.method]} data of a block cannot be decompressed`);
  });
  if (bytes.length !== block.size) {
    throw new Damage(`a block does not hold the ${block.size} bytes that it states`);
  }
  if (bytes !== output) output.set(bytes);
  return output;
}

/** A codec may leave `output` alone, and return other bytes. */
async function decode({ method, data, size }: Block, output: Uint8Array): Promise<Uint8Array> {
  const name = METHODS[method];
  switch (name) {
    case "raw":
      return data;
    case "gzip":
    case "bzip2":
    case "xz":
      return await decompressWhole(name, data, output) ? output : new Uint8Array();
    case "rANS 4x8":
      return (await import("./codecs/rans_4x8.ts")).decodeRans4x8(data, output);
    case "rANS Nx16":
      return await (await import("./codecs/rans_nx16.ts")).decodeRansNx16(data, size);
    case "arithmetic":
      return await (await import("./codecs/arithmetic.ts")).decodeArithmetic(data, size);
    case "fqzcomp":
      return (await import("./codecs/fqzcomp.ts")).decodeFqzcomp(data, size);
    case "name tokeniser":
      return await (await import("./codecs/names.ts")).decodeNames(data, size);
    default:
      throw new Damage(`a block has the unknown compression method ${method}`);
  }
}

/** Decompresses blocks into the start of `output`, end to end. */
export async function unpackAll(blocks: readonly Block[], output: Uint8Array): Promise<Uint8Array> {
  let at = 0;
  for (const block of blocks) await unpack(block, output.subarray(at, at += block.size));
  return output;
}
