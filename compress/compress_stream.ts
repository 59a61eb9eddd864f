import type { ByteSink } from "../internal/byte_sink.ts";
import { checkOptions } from "../internal/errors.ts";
import { ChunkEncoder } from "../internal/text.ts";
import { type CompressOptions, compressor } from "./compress.ts";

/**
 * Compresses bytes or strings as BGZF, or by the `compression` option as one gzip member or one
 * zstd frame.
 *
 * @example Usage
 * ```ts
 * import { CompressStream, DecompressStream } from "@seqs/bio/compress";
 * import assert from "node:assert/strict";
 *
 * const packed = new Blob([">a\nACGT\n"]).stream().pipeThrough(new CompressStream({ level: 9 }));
 * const text = await new Response(packed.pipeThrough(new DecompressStream())).text();
 * assert.equal(text, ">a\nACGT\n");
 * ```
 */
export class CompressStream extends TransformStream<Uint8Array | string, Uint8Array<ArrayBuffer>> {
  /** Makes the stream. */
  constructor(options: CompressOptions = {}) {
    checkOptions(options);
    const compress = compressor(options);
    const encoder = new ChunkEncoder();
    let sink: ByteSink;
    super({
      async start(controller) {
        sink = await compress({
          write: (bytes) => Promise.resolve(controller.enqueue(new Uint8Array(bytes))),
          close: () => Promise.resolve(),
          abort: () => Promise.resolve(),
        });
      },
      transform: (chunk) => sink.write(encoder.encode(chunk)),
      async flush() {
        await sink.write(encoder.flush());
        await sink.close();
      },
    });
  }
}
