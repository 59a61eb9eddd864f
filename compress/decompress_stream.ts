import { type ByteSource, pulledStream } from "../internal/byte_source.ts";
import { checkOptions } from "../internal/errors.ts";
import { decompress, type DecompressOptions } from "./decompress.ts";

/**
 * Decompresses gzip, BGZF, bzip2, xz and zstd, and passes uncompressed data through. Unlike the
 * platform's `DecompressionStream`, it reads every member. Of a zip or tar archive it gives the
 * sequence files, one after the other. Damaged or truncated data is a `ParseError`.
 *
 * @example Usage
 * ```ts
 * import { DecompressStream } from "@seqs/bio/compress";
 * import assert from "node:assert/strict";
 * import { gzipSync } from "node:zlib";
 *
 * const twoMembers = new Blob([">a\n", "ACGT\n"].map((text) => Uint8Array.from(gzipSync(text))));
 * const plain = twoMembers.stream().pipeThrough(new DecompressStream());
 * assert.equal(await new Response(plain).text(), ">a\nACGT\n");
 * ```
 */
export class DecompressStream implements TransformStream<Uint8Array, Uint8Array<ArrayBuffer>> {
  /** The decompressed bytes. */
  readonly readable: ReadableStream<Uint8Array<ArrayBuffer>>;
  /** Takes the compressed bytes. */
  readonly writable: WritableStream<Uint8Array>;

  /** Makes the stream. */
  constructor(options: DecompressOptions = {}) {
    checkOptions(options);
    const { readable, writable } = pulledStream((input) => {
      const buffer = new Uint8Array(64 * 1024);
      let source: ByteSource | undefined;
      return new ReadableStream<Uint8Array<ArrayBuffer>>({
        async pull(controller) {
          try {
            source ??= (await decompress(input, options)).whole;
            const count = await source.read(buffer);
            if (count > 0) controller.enqueue(buffer.slice(0, count));
            else controller.close();
          } catch (error) {
            await (source ?? input).close(error);
            throw error;
          }
        },
        cancel: (reason) => (source ?? input).close(reason),
      }, { highWaterMark: 0 });
    });
    this.readable = readable;
    this.writable = writable;
  }
}
