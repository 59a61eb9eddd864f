import type { Destination } from "./destination.ts";
import { Input, type ReadOptions } from "./input.ts";
import { committing, openOutput, type WriteOptions } from "./output.ts";
import { openSource, type Source } from "./source.ts";

/** Options for {@linkcode copy}. */
export interface CopyOptions extends ReadOptions, WriteOptions {}

/**
 * Decompresses one source, or several in turn, and writes the bytes as the destination asks. It
 * parses nothing, so it takes any format, but of an archive it copies only the sequence files.
 * Returns the size without compression.
 *
 * @example Turn any gzip into BGZF
 * ```ts
 * import { copy, detectFormat } from "@seqs/bio/io";
 * import assert from "node:assert/strict";
 * import { gzipSync } from "node:zlib";
 *
 * const path = await Deno.makeTempFile({ suffix: ".fa.gz" });
 * assert.equal(await copy(gzipSync(">a\nACGT\n"), path), 8);
 * assert.equal((await detectFormat(path)).compression, "bgzf");
 * ```
 */
export async function copy(
  sources: Source | readonly Source[],
  destination: Destination,
  options: CopyOptions = {},
): Promise<number> {
  const sink = await openOutput(destination, options, false);
  const buffer = new Uint8Array(256 * 1024);
  let size = 0;
  return await committing(sink, async () => {
    for (const source of (Array.isArray(sources) ? sources : [sources]) as Source[]) {
      const input = new Input(openSource(source), options);
      try {
        for (let count; (count = await input.read(buffer)) > 0; size += count) {
          await sink.write(buffer.subarray(0, count));
        }
      } finally {
        await input.close();
      }
    }
    return size;
  });
}
