/**
 * xz ("The .xz File Format", 1.2) is a run of streams with zero padding between them. A stream is a
 * header, blocks that each end in a check, an index of the blocks, and a footer.
 *
 * @module
 */

import { startsWith } from "../internal/ascii.ts";
import { ParseError } from "../internal/errors.ts";
import { loadHash } from "../internal/hash.ts";
import { concat } from "../internal/text.ts";
import type { Chunks, Cursor } from "./_cursor.ts";
import { type Inflating, loadInflating } from "./_engine.ts";
import { BlockDecoder, type Fault } from "./_lzma2.ts";

const MAGIC = "\xfd7zXZ\0";
const [NONE, CRC_32, CRC_64, SHA_256] = [0, 1, 4, 10];
const CHECK_SIZES: Record<number, number> = { [NONE]: 0, [CRC_32]: 4, [CRC_64]: 8, [SHA_256]: 32 };

export async function* decode(cursor: Cursor): Chunks {
  const decoder = await BlockDecoder.load().catch((cause) => {
    const message = "Cannot read xz data: this runtime does not compile WebAssembly on demand. " +
      "Unpack it with `xz -d`";
    const isRefusal = typeof WebAssembly === "undefined" ||
      cause instanceof WebAssembly.CompileError;
    throw isRefusal ? new ParseError("unsupported", message, { source: cursor.name }) : cause;
  });
  const engine = await loadInflating();
  do {
    if (!startsWith(await cursor.look(MAGIC.length), MAGIC)) throw cursor.stray();
    yield* stream(cursor, decoder, engine);
  } while (await cursor.skipZeros());
}

async function* stream(cursor: Cursor, decoder: BlockDecoder, engine: Inflating): Chunks {
  const crcOf = (bytes: Uint8Array): Uint8Array => uint32(engine.crc32(bytes, 0));
  const withCrc = (bytes: Uint8Array): Uint8Array => concat([bytes, crcOf(bytes)]);
  const expect = async (part: string, bytes: Uint8Array): Promise<void> => {
    const start = cursor.offset;
    const found = await cursor.take(bytes.length);
    if (bytes.some((byte, i) => byte !== found[i])) {
      throw cursor.corrupt(part, start, "fails its check");
    }
  };

  const magic = (await cursor.look(MAGIC.length)).slice();
  const check = (await cursor.look(8))[7]!;
  if (!(check in CHECK_SIZES)) {
    throw cursor.corrupt("header", cursor.offset, "has an unknown check");
  }
  const headerFor = (check: number): Uint8Array =>
    concat([magic, withCrc(Uint8Array.of(0, check))]);
  await expect("header", headerFor(check));
  decoder.reset();
  // The decoder has no SHA-256, so it is told of no check and that one is verified here.
  yield* decoder.push(headerFor(check === SHA_256 ? NONE : check), () => cursor.stray());

  const sizes: number[] = [];
  while ((await cursor.look(1))[0] !== 0) sizes.push(...yield* block(cursor, decoder, check));

  // An index and a footer can be written in only one way, so they are made and compared.
  const records = Uint8Array.from([0, sizes.length / 2, ...sizes].flatMap(varint));
  const index = withCrc(concat([records, new Uint8Array(-records.length & 3)]));
  await expect("index", index);
  const footer = concat([uint32(index.length / 4 - 1), Uint8Array.of(0, check)]);
  await expect("footer", concat([crcOf(footer), footer, Uint8Array.of(0x59, 0x5a)]));
}

/** Yields a block's data, and returns its sizes for the index: as stored, less padding, and decoded. */
async function* block(
  cursor: Cursor,
  decoder: BlockDecoder,
  check: number,
): AsyncGenerator<Uint8Array, [number, number]> {
  const start = cursor.offset;
  const hash = check === SHA_256 ? (await loadHash("sha256")).start() : undefined;
  let size = 0;
  async function* pass(count: number): Chunks {
    for (
      const chunk of decoder.push(
        await cursor.take(count),
        (fault) => explain(cursor, start, fault),
      )
    ) {
      size += chunk.length;
      hash?.update(chunk);
      yield chunk;
    }
  }
  yield* pass(4 * (cursor.bytes[0]! + 1));
  // LZMA2 is chunks that state their size: stored below the control byte 0x80, and ended by 0.
  for (let control; (control = (await cursor.look(1))[0]!) !== 0;) {
    const head = await cursor.look(5);
    const [sizeAt, headSize] = control < 0x80 ? [1, 3] : [3, control < 0xc0 ? 5 : 6];
    yield* pass(headSize + (head[sizeAt]! << 8 | head[sizeAt + 1]!) + 1);
  }
  yield* pass(1);
  const stored = cursor.offset - start;
  yield* pass((-stored & 3) + (hash ? 0 : CHECK_SIZES[check]!));
  if (hash) {
    const stated = await cursor.take(32);
    if (hash.hex().match(/../g)!.some((hex, i) => parseInt(hex, 16) !== stated[i])) {
      throw explain(cursor, start, "damage");
    }
  }
  return [stored + CHECK_SIZES[check]!, size];
}

function explain(cursor: Cursor, start: number, fault: Fault): Error {
  if (fault === "damage") return cursor.corrupt("block", start, "fails its check");
  const [code, what] = fault === "dictionary"
    ? ["limit", "a dictionary of over 64 MiB"]
    : ["unsupported", "a filter other than LZMA2"];
  return cursor.error(
    code,
    `the xz block at byte ${start} has ${what}. Unpack it with \`xz -d\``,
    start,
  );
}

function uint32(value: number): Uint8Array {
  return Uint8Array.of(value, value >> 8, value >> 16, value >> 24);
}

/** Seven bits to a byte, the lowest first. */
function varint(value: number): number[] {
  return value < 128 ? [value] : [value % 128 + 128, ...varint(Math.floor(value / 128))];
}
