/**
 * Compression and archives as web streams. Readers and writers do this by themselves; these are
 * for pipelines that you put together.
 *
 * ```ts
 * import { CompressStream, DecompressStream } from "@seqs/bio/compress";
 * import assert from "node:assert/strict";
 *
 * const stream = new Blob(["ACGT"]).stream()
 *   .pipeThrough(new CompressStream())
 *   .pipeThrough(new DecompressStream());
 * assert.equal(await new Response(stream).text(), "ACGT");
 * ```
 *
 * @module
 */

export type { Compression } from "./codec.ts";
export type { CompressOptions } from "./compress.ts";
export { CompressStream } from "./compress_stream.ts";
export type { DecompressOptions } from "./decompress.ts";
export { DecompressStream } from "./decompress_stream.ts";
