/**
 * tar is a run of 512-byte headers, each followed by its file's data, padded to 512. Zeros end it.
 * Long names and large sizes come in an entry before the header: POSIX's pax records, or GNU's.
 *
 * @module
 */

import { decodeText } from "../internal/text.ts";
import type { Entry } from "./_archive.ts";
import type { Cursor } from "./_cursor.ts";

const BLOCK = 512;
const LARGEST_EXTENSION = 2 ** 20;

export async function* entries(cursor: Cursor): AsyncGenerator<Entry, void> {
  let extended = new Map<string, string>();
  while (true) {
    const start = cursor.offset;
    const header = await cursor.take(BLOCK);
    if (header.every((byte) => byte === 0)) {
      // Archives that were joined with `cat` go on after their zeros.
      if (await cursor.skipZeros()) continue;
      return;
    }
    if (!sumsUp(header)) throw cursor.corrupt("header", start, "fails its checksum");
    const type = String.fromCharCode(header[156]!);
    const isExtension = "xXgLK".includes(type);
    const prefix = textOf(header.subarray(257, 263)) === "ustar" &&
      textOf(header.subarray(345, 500));
    const path = extended.get("GNU.sparse.name") ?? extended.get("path") ??
      (prefix ? `${prefix}/` : "") + textOf(header.subarray(0, 100));
    const stated = extended.has("size") && !isExtension
      ? Number(extended.get("size"))
      : numberOf(header.subarray(124, 136));
    const size = "123456".includes(type) ? 0 : stated;
    if (!Number.isSafeInteger(size) || size < 0 || (isExtension && size > LARGEST_EXTENSION)) {
      throw cursor.corrupt("header", start, "has an impossible size");
    }
    if (isExtension) {
      const data = await cursor.take(size);
      if (type === "L") extended.set("path", textOf(data));
      else if (/x/i.test(type) && !readRecords(data, extended)) {
        throw cursor.corrupt("header", start, "has damaged pax records");
      }
    } else {
      const isSparse = type === "S" || [...extended.keys()].some((key) => /^GNU\.sparse/.test(key));
      if (isSparse || type === "M") {
        const what = isSparse ? "a sparse file" : "the rest of a file from another volume";
        const reason = `the tar entry at byte ${start} is ${what}. Unpack it with \`tar -x\``;
        throw cursor.error("unsupported", reason, start);
      }
      const isLink = "12".includes(type);
      if (isLink || "07\0".includes(type)) {
        yield { path, size, isLink, chunks: cursor.chunks(size) };
      } else await cursor.skip(size);
      extended = new Map();
    }
    await cursor.skip((BLOCK - size % BLOCK) % BLOCK);
  }
}

/** The sum takes its own field for spaces. Some old programs added signed bytes. */
function sumsUp(header: Uint8Array): boolean {
  const sum = (value: (byte: number) => number): number =>
    header.reduce((sum, byte, at) => sum + (at >= 148 && at < 156 ? 0x20 : value(byte)), 0);
  const stated = numberOf(header.subarray(148, 156));
  return stated === sum((byte) => byte) || stated === sum((byte) => byte << 24 >> 24);
}

function textOf(field: Uint8Array): string {
  const end = field.indexOf(0);
  return decodeText(end < 0 ? field : field.subarray(0, end));
}

/** Octal, or from 8 GiB on, binary behind the byte 0x80. */
function numberOf(field: Uint8Array): number {
  if (field[0] === 0x80) return field.subarray(1).reduce((sum, byte) => sum * 256 + byte, 0);
  return Number(`0o0${textOf(field).trim()}`);
}

/** Each record is `LENGTH key=value\n`, where the length counts all of it. Tells if all were sound. */
function readRecords(data: Uint8Array, into: Map<string, string>): boolean {
  while (data.length > 0) {
    const length = parseInt(decodeText(data.subarray(0, 8)));
    const record = /^\d+ ([^=]+)=([^]*)\n$/.exec(decodeText(data.subarray(0, length)));
    if (!record || !(length > 0 && length <= data.length)) return false;
    if (record[2]) into.set(record[1]!, record[2]);
    data = data.subarray(length);
  }
  return true;
}
