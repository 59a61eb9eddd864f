/**
 * What an append must know of the file that it adds to.
 *
 * @module
 */

import {
  type Compression,
  sniffArchive,
  sniffCompression,
  TAR_HEADER_SIZE,
} from "../compress/codec.ts";
import { CR, LF, startsWith } from "../internal/ascii.ts";
import { ParseError } from "../internal/errors.ts";
import { files } from "../internal/host.ts";
import { fileError } from "./_file_error.ts";
import { infoIfAny } from "./_file_sink.ts";
import { Input, type ReadOptions } from "./input.ts";
import { openSource, type Source } from "./source.ts";

/** Enough for the last BGZF block and the end markers after it. */
const TAIL_SIZE = 80 * 1024;

/** Refuses to add what could not be read back, and tells whether a text lacks its last line end. */
export async function checkJoint(
  path: string,
  adding: { compression: Compression; isText: boolean; signal: AbortSignal | undefined },
): Promise<boolean> {
  const { compression, isText, signal } = adding;
  const ends = await readEnds(path).catch((error) => {
    throw fileError(error, "write", path);
  });
  if (!ends) return false;
  const refuse = (adds: string, has: string): never => {
    throw new TypeError(`Cannot append ${adds} data to ${path}: it holds ${has} data`);
  };
  const [adds, has] = [compression, sniffArchive(ends.head) ?? sniffCompression(ends.head)]
    .map((kind) => kind === "none" ? "plain" : kind === "bgzf" ? "gzip" : kind);
  if (adds !== has) refuse(adds!, has!);
  if (!isText) return false;
  if (["\xff\xfe", "\xfe\xff"].some((mark) => startsWith(ends.head, mark))) {
    refuse("UTF-8", "UTF-16");
  }
  const last = has === "gzip"
    ? await lastInflated(path, ends.tail, signal)
    : has === "zstd"
    ? await lastByte(path, { signal })
    : ends.tail.at(-1);
  return last !== undefined && last !== LF && last !== CR;
}

async function readEnds(path: string): Promise<{ head: Uint8Array; tail: Uint8Array } | undefined> {
  const info = infoIfAny(path);
  if (info?.kind !== "file" || info.size === 0) return;
  const file = await files().open(path, "read");
  const read = (size: number, position: number): Uint8Array => {
    const bytes = new Uint8Array(size);
    return bytes.subarray(0, file.readAt(bytes, position));
  };
  try {
    return {
      head: read(TAR_HEADER_SIZE, 0),
      tail: read(TAIL_SIZE, Math.max(0, info.size - TAIL_SIZE)),
    };
  } finally {
    file.close();
  }
}

/** Tries the members that start in the tail, last first. Only a longer one costs a whole read. */
async function lastInflated(
  path: string,
  tail: Uint8Array,
  signal: AbortSignal | undefined,
): Promise<number | undefined> {
  const onWarning = (warning: ParseError): void => {
    // A member after such bytes would make the whole file unreadable.
    if (warning.code !== "trailing-bytes") return;
    const reason = `Cannot append: the bytes from ${warning.byteOffset} on are not gzip`;
    throw new ParseError(warning.code, reason, warning);
  };
  const options = { signal, onWarning, lenient: true, threads: 1 };
  for (let at = tail.length - 3; at >= 0; at--) {
    if (tail[at] !== 0x1f || tail[at + 1] !== 0x8b || tail[at + 2] !== 8) continue;
    // These three bytes also occur by chance. Real damage is met again by the whole read.
    const last = await lastByte(tail.subarray(at), options).catch(() => undefined);
    if (last !== undefined) return last;
  }
  return await lastByte(path, options);
}

async function lastByte(source: Source, options: ReadOptions): Promise<number | undefined> {
  const input = new Input(openSource(source), options);
  const buffer = new Uint8Array(64 * 1024);
  let last: number | undefined;
  try {
    for (let count; (count = await input.read(buffer)) > 0;) last = buffer[count - 1];
    return last;
  } finally {
    await input.close();
  }
}
