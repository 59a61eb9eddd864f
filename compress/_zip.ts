/**
 * zip (PKWARE's APPNOTE.TXT) is a run of files, each behind a local header, and then a directory
 * that lists them again. It is read from the front, so it can come through a pipe. No checksum
 * covers a name, so at the end the directory must agree with the files that were met.
 *
 * @module
 */

import { ParseError } from "../internal/errors.ts";
import { decodeText } from "../internal/text.ts";
import type { Entry } from "./_archive.ts";
import { type Chunks, Cursor, readUint, sourceOf } from "./_cursor.ts";
import { type Inflating, loadInflating } from "./_engine.ts";
import { CODECS } from "./decompress.ts";

const LOCAL = 0x04034b50;
const DESCRIPTOR = 0x08074b50;
const CENTRAL = 0x02014b50;
const END_64 = 0x06064b50;
const LOCATOR_64 = 0x07064b50;
const END = 0x06054b50;
const [ENCRYPTED, HAS_DESCRIPTOR] = [1, 8];
const [STORED, DEFLATED] = [0, 8];
const OTHER_METHODS: Record<number, keyof typeof CODECS> = { 12: "bzip2", 93: "zstd", 95: "xz" };
const TOO_LARGE = 0xffffffff;

/** What a header or a descriptor says of a file, or what was found. */
interface Sums {
  crc: number;
  packed: number;
  size: number;
}

interface Header extends Sums {
  start: number;
  path: string;
  flags: number;
  method: number;
  isZip64: boolean;
}

export async function* entries(cursor: Cursor): AsyncGenerator<Entry, void> {
  const engine = await loadInflating();
  const met: string[] = [];
  while (await isNext(cursor, LOCAL)) {
    const header = await readHeader(cursor);
    const found = { crc: 0, packed: 0, size: 0 };
    const chunks = checked(cursor, header, found, engine);
    yield { path: header.path, size: header.size || undefined, isLink: false, chunks };
    met.push(`${found.crc} ${header.path}`);
  }
  await checkDirectory(cursor, met);
}

async function isNext(cursor: Cursor, signature: number): Promise<boolean> {
  return readUint(await cursor.look(4), 0, 4) === signature;
}

/** Sections 4.3.7 and 4.5.3. */
async function readHeader(cursor: Cursor): Promise<Header> {
  const start = cursor.offset;
  const fixed = (await cursor.take(30)).slice();
  const field = (at: number, size: number): number => readUint(fixed, at, size);
  const path = decodeText(await cursor.take(field(26, 2)));
  const sums = { crc: field(14, 4), packed: field(18, 4), size: field(22, 4) };
  let isZip64 = false;
  const extra = await cursor.take(field(28, 2));
  for (let at = 0; at + 4 <= extra.length; at += 4 + readUint(extra, at + 2, 2)) {
    if (readUint(extra, at, 2) !== 1) continue;
    isZip64 = true;
    const hasBoth = sums.size === TOO_LARGE || readUint(extra, at + 2, 2) >= 16;
    if (sums.size === TOO_LARGE) sums.size = readUint(extra, at + 4, 8);
    if (sums.packed === TOO_LARGE) sums.packed = readUint(extra, at + (hasBoth ? 12 : 4), 8);
  }
  return { start, path, flags: field(6, 2), method: field(8, 2), isZip64, ...sums };
}

/** Yields a file's data, adding it up in `found`, and fails at its end if that is not as stated. */
async function* checked(cursor: Cursor, header: Header, found: Sums, engine: Inflating): Chunks {
  const from = cursor.offset;
  for await (const chunk of unpacked(cursor, header, engine)) {
    found.crc = engine.crc32(chunk, found.crc);
    found.size += chunk.length;
    yield chunk;
  }
  found.packed = cursor.offset - from;
  const stated = header.flags & HAS_DESCRIPTOR
    ? await readDescriptor(cursor, header, found)
    : header;
  if (stated.crc !== found.crc) {
    throw cursor.corrupt("entry", header.start, "fails its CRC-32 check");
  }
  if (stated.size !== found.size || stated.packed !== found.packed) {
    throw cursor.corrupt("entry", header.start, "fails its length check");
  }
}

async function* unpacked(cursor: Cursor, header: Header, engine: Inflating): Chunks {
  const { flags, method, start } = header;
  const refuse = (code: string, why: string): ParseError =>
    new ParseError(code, `Cannot read a zip entry that ${why}`, {
      source: cursor.name,
      byteOffset: start,
    });
  if (flags & ENCRYPTED) throw refuse("encrypted", "is encrypted: unpack it with its password");
  const isSized = !(flags & HAS_DESCRIPTOR) || header.packed > 0;
  const codec = OTHER_METHODS[method];
  if (method === DEFLATED) yield* inflated(cursor, start, engine);
  else if (method === STORED || codec) {
    const stored = isSized ? cursor.chunks(header.packed) : untilDescriptor(cursor);
    if (!codec) return yield* stored;
    yield* (await CODECS[codec]()).decode(new Cursor(sourceOf(stored), codec, cursor.name));
  } else {
    const name = { 9: "Deflate64", 14: "LZMA" }[method] ?? `method ${method}`;
    throw refuse("unsupported", `is compressed with ${name}: unpack it first`);
  }
}

/** DEFLATE knows where it ends. */
async function* inflated(cursor: Cursor, start: number, engine: Inflating): Chunks {
  const inflater = engine.inflater();
  const output = new Uint8Array(256 * 1024);
  try {
    while (true) {
      await cursor.look(1);
      const { consumed, produced, fault } = inflater.step(cursor.bytes, output);
      if (fault) throw cursor.corrupt("entry", start, "cannot be inflated");
      cursor.advance(consumed);
      yield output.subarray(0, produced);
      if (produced < output.length && cursor.bytes.length > 0) return;
    }
  } finally {
    inflater.close();
  }
}

/** Other data of unknown length ends at a descriptor that states the length so far. */
async function* untilDescriptor(cursor: Cursor): Chunks {
  for (const from = cursor.offset;;) {
    const head = await cursor.look(12);
    const length = (cursor.offset - from) >>> 0;
    if (readUint(head, 0, 4) === DESCRIPTOR && readUint(head, 8, 4) === length) return;
    const { bytes } = cursor;
    let at = 0;
    do at = bytes.indexOf(0x50, at + 1); while (at > 0 && (bytes[at + 1] ?? 0x4b) !== 0x4b);
    yield cursor.advance(at < 0 ? bytes.length : at);
  }
}

/** Section 4.3.9. The signature is optional, and some writers widen the sizes unannounced. */
async function readDescriptor(cursor: Cursor, header: Header, found: Sums): Promise<Sums> {
  const head = await cursor.look(8);
  const isSigned = readUint(head, 0, 4) === DESCRIPTOR &&
    (found.crc !== DESCRIPTOR || readUint(head, 4, 4) === DESCRIPTOR);
  if (isSigned) cursor.advance(4);
  const width = header.isZip64 || Math.max(found.size, found.packed) >= TOO_LARGE ? 8 : 4;
  const bytes = await cursor.take(4 + 2 * width);
  const [packed, size] = [readUint(bytes, 4, width), readUint(bytes, 4 + width, width)];
  return { crc: readUint(bytes, 0, 4), packed, size };
}

/** Sections 4.3.12 to 4.3.16. */
async function checkDirectory(cursor: Cursor, met: string[]): Promise<void> {
  const start = cursor.offset;
  const listed: string[] = [];
  while (listed.length <= met.length && await isNext(cursor, CENTRAL)) {
    const fixed = (await cursor.take(46)).slice();
    const path = decodeText(await cursor.take(readUint(fixed, 28, 2)));
    listed.push(`${readUint(fixed, 16, 4)} ${path}`);
    await cursor.skip(readUint(fixed, 30, 2) + readUint(fixed, 32, 2));
  }
  if (await isNext(cursor, END_64)) await cursor.skip(readUint(await cursor.take(12), 4, 8));
  if (await isNext(cursor, LOCATOR_64)) await cursor.skip(20);
  if (!await isNext(cursor, END)) throw cursor.stray();
  if (listed.sort().join("\0") !== met.sort().join("\0")) {
    throw cursor.corrupt("directory", start, "does not match the files before it");
  }
  await cursor.skip(readUint(await cursor.take(22), 20, 2));
  if (await cursor.skipZeros()) throw cursor.stray();
}
