/**
 * zstd (RFC 8878) is a run of frames, each a header, blocks of at most 128 KiB and perhaps a
 * checksum. The frames are walked here, and their parts go to the host's libzstd or to `fzstd`.
 *
 * @module
 */

import type * as Zlib from "node:zlib";
import { builtin } from "../internal/host.ts";
import { type Chunks, type Cursor, readUint } from "./_cursor.ts";
import { hostFlater } from "./_engine.ts";

/** Decodes one frame, given its header, each block and its checksum in turn. Faults are thrown. */
export interface FrameDecoder {
  push(part: Uint8Array, isChecksum: boolean): Iterable<Uint8Array>;
  close(): void;
}

export interface ZstdEngine {
  /** The most that a frame may refer back. */
  maxWindow: number;
  start(): FrameDecoder;
}

const FRAME_MAGIC = 0xfd2fb528;
/** Any four bits may follow. */
const SKIPPABLE_MAGIC = 0x184d2a5;
const LARGEST_BLOCK = 128 * 1024;
const REPEATED_BYTE = 1;

export async function* decode(cursor: Cursor, engine?: ZstdEngine): Chunks {
  engine ??= hostZstd() ?? (await import("./_zstd_portable.ts")).portableZstd;
  let lacksData = true;
  do {
    const magic = readUint(await cursor.look(4), 0, 4);
    if (magic === FRAME_MAGIC) {
      yield* frame(cursor, engine);
      lacksData = false;
    } else if (magic >>> 4 === SKIPPABLE_MAGIC) {
      const size = readUint(await cursor.take(8), 4, 4);
      await cursor.skip(size);
      // pzstd puts such a frame before each frame of data.
      lacksData ||= magic % 16 === 0 && size === 4;
    } else throw cursor.stray();
  } while (await cursor.skipZeros());
  if (lacksData) throw cursor.truncated();
}

async function* frame(cursor: Cursor, engine: ZstdEngine): Chunks {
  const start = cursor.offset;
  const { header, window, size, hasChecksum, dictionary } = await readHeader(cursor);
  if (dictionary) {
    const reason = `the zstd frame at byte ${start} needs a dictionary. Unpack it with \`zstd -D\``;
    throw cursor.error("unsupported", reason, start);
  }
  if (window > engine.maxWindow) {
    const reason = `the zstd frame at byte ${start} has a window of over ` +
      `${engine.maxWindow / 2 ** 20} MiB. Unpack it with \`zstd -d --long=31\``;
    throw cursor.error("limit", reason, start);
  }
  const decoder = engine.start();
  let produced = 0;
  function* push(part: Uint8Array, isChecksum = false): Generator<Uint8Array> {
    try {
      for (const chunk of decoder.push(part, isChecksum)) {
        produced += chunk.length;
        yield chunk;
      }
    } catch {
      throw cursor.corrupt("frame", start, isChecksum ? "fails its checksum" : "cannot be decoded");
    }
  }
  try {
    yield* push(header);
    for (let isLast = false; !isLast;) {
      const block = readUint(await cursor.look(3), 0, 3);
      isLast = Boolean(block & 1);
      if (block >> 3 > LARGEST_BLOCK) throw cursor.corrupt("block", cursor.offset, "is too large");
      yield* push(await cursor.take(3 + ((block >> 1 & 3) === REPEATED_BYTE ? 1 : block >> 3)));
    }
    if (hasChecksum) yield* push(await cursor.take(4), true);
    if (produced !== (size ?? produced)) throw cursor.corrupt("frame", start, "has a wrong size");
  } finally {
    decoder.close();
  }
}

interface FrameHeader {
  header: Uint8Array;
  window: number;
  size: number | undefined;
  hasChecksum: boolean;
  dictionary: number;
}

/** Section 3.1.1.1. */
async function readHeader(cursor: Cursor): Promise<FrameHeader> {
  const flags = (await cursor.look(5))[4]!;
  const isOneSegment = flags >> 5 & 1;
  const dictionaryAt = 6 - isOneSegment;
  const sizeAt = dictionaryAt + [0, 1, 2, 4][flags & 3]!;
  const sizeBytes = [isOneSegment, 2, 4, 8][flags >> 6]!;
  const header = await cursor.take(sizeAt + sizeBytes);
  const size = readUint(header, sizeAt, sizeBytes) + (sizeBytes === 2 ? 256 : 0);
  return {
    header,
    window: isOneSegment ? size : 2 ** (7 + (header[5]! >> 3)) * (8 + (header[5]! & 7)),
    size: sizeBytes ? size : undefined,
    hasChecksum: Boolean(flags & 4),
    dictionary: readUint(header, dictionaryAt, sizeAt - dictionaryAt),
  };
}

/** libzstd verifies the checksum itself. Its limit on the window is that of the `zstd` command. */
function hostZstd(): ZstdEngine | undefined {
  const zlib = builtin<typeof Zlib>("node:zlib");
  if (!zlib?.createZstdDecompress) return;
  const output = new Uint8Array(2 * LARGEST_BLOCK);
  const start = (): FrameDecoder => {
    const flater = hostFlater(zlib.createZstdDecompress());
    return {
      *push(part) {
        const { consumed, produced, fault } = flater.step(part, output);
        if (fault || consumed < part.length) throw new Error(fault);
        yield output.subarray(0, produced);
      },
      close: flater.close,
    };
  };
  // The handle is not a documented API, so it has to prove itself: "a", with a wrong checksum.
  let trial: FrameDecoder | undefined;
  let decoded = false;
  try {
    trial = start();
    const [a] = trial.push(Uint8Array.of(0x28, 0xb5, 0x2f, 0xfd, 0x24, 1, 9, 0, 0, 0x61), false);
    decoded = a?.length === 1;
    Array.from(trial.push(new Uint8Array(4), true));
  } catch {
    if (decoded) return { maxWindow: 2 ** 27, start };
  } finally {
    trial?.close();
  }
}
