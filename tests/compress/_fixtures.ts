// gzip and BGZF built from RFC 1952 and the SAM specification, with none of this package's code.

import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { crc32, deflateRawSync } from "node:zlib";
import { Cursor, sourceOf } from "../../compress/_cursor.ts";
import { decode as decodeZstd } from "../../compress/_zstd.ts";
import { portableZstd } from "../../compress/_zstd_portable.ts";
import { fromStream } from "../../internal/byte_source.ts";
import { compressionWorkers } from "../../compress/_pool.ts";
import { CompressStream, DecompressStream } from "../../compress/mod.ts";
import { ParseError } from "../../io/mod.ts";
import { chunked } from "../_support.ts";

export const join = (...parts) => new Uint8Array(Buffer.concat(parts.map((p) => Buffer.from(p))));

export const same = (a, b) => Buffer.compare(a, b) === 0;

const u16 = (n) => [n & 255, n >>> 8 & 255];
const u32 = (n) => [...u16(n), ...u16(n >>> 16)];

/** SAM specification, section 4.1.2. */
export const EOF = join(
  Buffer.from("1f8b08040000000000ff0600424302001b0003000000000000000000", "hex"),
);

export function member(data, { extra, name, comment, headerCrc, ...zlib } = {}) {
  data = Buffer.from(data);
  const flags = (headerCrc ? 2 : 0) | (extra ? 4 : 0) | (name ? 8 : 0) | (comment ? 16 : 0);
  const header = join(
    [0x1f, 0x8b, 8, flags, 1, 2, 3, 4, 0, 3],
    extra ? join(u16(extra.length), extra) : [],
    ...[name, comment].map((text) => text ? `${text}\0` : []),
  );
  const check = headerCrc ? u16(crc32(header)) : [];
  return join(header, check, deflateRawSync(data, zlib), u32(crc32(data)), u32(data.length));
}

/** `before` is another subfield, in front of the one with the size. */
export function block(data, before = []) {
  const bytes = member(data, { extra: [...before, 66, 67, 2, 0, 0, 0], level: 1 });
  bytes.set(u16(bytes.length - 1), 16 + before.length);
  return bytes;
}

/** The blocks of some data, without an end marker. */
export function blocks(data, size = 60_000) {
  const count = Math.ceil(data.length / size);
  return Array.from({ length: count }, (_, i) => block(data.subarray(i * size, (i + 1) * size)));
}

/** The same pseudo-random bytes every time: any bytes, or those of an alphabet. */
export function noise(size, alphabet) {
  const bytes = new Uint8Array(size);
  for (let i = 0, state = 1; i < size; i++) {
    state = Math.imul(state, 1664525) + 1013904223;
    bytes[i] = alphabet ? alphabet.charCodeAt((state >>> 24) % alphabet.length) : state >>> 24;
  }
  return bytes;
}

export function flipped(bytes, at) {
  return bytes.with(at, bytes.at(at) ^ 0x55);
}

/** Everything that can be seen of a decompression. */
export async function inflate(bytes, sizes = [1 << 16], options = {}) {
  const [parts, warnings] = [[], []];
  const plain = ({ code, message, byteOffset }) => ({ code, message, byteOffset });
  const stream = new DecompressStream({ onWarning: (w) => warnings.push(plain(w)), ...options });
  let error;
  try {
    for await (const part of chunked(bytes, sizes).pipeThrough(stream)) parts.push(part);
  } catch (caught) {
    assert.ok(caught instanceof ParseError, caught);
    error = plain(caught);
  }
  return { bytes: join(...parts), warnings, error };
}

export function deflate(bytes, sizes = [1 << 16], options = {}) {
  return new Response(chunked(bytes, sizes).pipeThrough(new CompressStream(options))).bytes();
}

/** Runs `work` once the workers are ready, and fails unless they were given jobs. */
export async function onThreads(threads, work) {
  const workers = compressionWorkers(threads);
  assert.equal(workers.length, threads - 1);
  let jobs = 0;
  for (const worker of workers) {
    assert.ok(await worker.started());
    while (worker.load > 0) await settle(1);
    worker.call = (...args) => (jobs++, Object.getPrototypeOf(worker).call.apply(worker, args));
  }
  try {
    const result = await work();
    assert.equal(jobs > 0, threads > 1, "workers are used");
    return result;
  } finally {
    for (const worker of workers) delete worker.call;
  }
}

/** Lets everything that can run without outside help do so. */
export const settle = (ms = 30) => new Promise((resolve) => setTimeout(resolve, ms));

/** Fails, rather than hangs, if a promise never settles. */
export function eventually(promise) {
  let timer;
  const stuck = new Promise((_, reject) => {
    timer = setTimeout(() => reject(new Error("It never settled")), 60_000);
  });
  return Promise.race([promise, stuck]).finally(() => clearTimeout(timer));
}

/** Like `inflate`, with the zstd engine of hosts that have none. */
export async function inflatePortably(file, sizes = [1 << 16]) {
  const cursor = new Cursor(fromStream(chunked(file, sizes)), "zstd");
  const source = sourceOf(decodeZstd(cursor, portableZstd));
  const [parts, buffer] = [[], new Uint8Array(1 << 17)];
  try {
    for (let count; (count = await source.read(buffer)) > 0;) parts.push(buffer.slice(0, count));
    return { bytes: join(...parts) };
  } catch (error) {
    return { bytes: join(...parts), error };
  }
}
