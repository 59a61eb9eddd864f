import type { ByteSink } from "../internal/byte_sink.ts";
import { handled } from "../internal/in_order.ts";
import type { Destination } from "../io/destination.ts";
import { Input } from "../io/input.ts";
import { committing, openOutput, type WriteOptions } from "../io/output.ts";
import { openSource, type Source, toPath } from "../io/source.ts";
import type { BinningIndex } from "./binning_index.ts";
import { csiFor, writeBinningIndex } from "./index_file.ts";
import { buildTabixIndex, type IndexTabixOptions } from "./tabix_build.ts";
import { presetOfName } from "./tabix_settings.ts";

/** Options for {@linkcode compressTabix}. */
export interface CompressTabixOptions
  extends IndexTabixOptions, Omit<WriteOptions, "append" | "compression"> {}

/**
 * Writes a sorted text, compressed or not, as BGZF and indexes it in the same pass. Returns the
 * index, which also goes beside a destination that is a path. A line that is out of order is an
 * error that names it, and then neither file is written.
 *
 * @example Usage
 * ```ts
 * import { compressTabix, IndexedTabix } from "@seqs/bio/region";
 * import assert from "node:assert/strict";
 *
 * const path = await Deno.makeTempFile({ suffix: ".bed.gz" });
 * await compressTabix(new Blob(["chr1\t10\t20\nchr2\t0\t5\n"]), path);
 * await using bed = await IndexedTabix.open(path, { buildIndex: false });
 * assert.deepEqual(bed.contigs, ["chr1", "chr2"]);
 * ```
 */
export async function compressTabix(
  source: Source,
  destination: Destination,
  options: CompressTabixOptions = {},
): Promise<BinningIndex> {
  const { signal, columns, comment, skipLines, minShift, maxRecordBytes } = options;
  const csi = csiFor(options, "tbi");
  const path = toPath(destination);
  const input = new Input(openSource(source), options);
  const { name } = input;
  const preset = options.preset ?? (columns ? undefined : presetOfName(name) ?? presetOfName(path));

  // The index is built from the very bytes that are stored, and must be whole before they are kept.
  const stored = new TransformStream<Uint8Array, Uint8Array>();
  const writer = stored.writable.getWriter();
  const settings = { preset, columns, comment, skipLines, csi, minShift, maxRecordBytes };
  const building = handled(buildTabixIndex(stored.readable, { ...settings, name, threads: 1 }));
  const send = (step: Promise<void>): Promise<unknown> =>
    Promise.race([step.catch(() => building), building]);
  const watch = (raw: ByteSink): ByteSink => ({
    ...raw,
    async write(bytes) {
      await send(writer.write(bytes.slice()));
      await raw.write(bytes);
    },
    async close() {
      await send(writer.close());
      await building;
      await raw.close();
    },
  });
  try {
    const writing = { ...options, signal, append: false, compression: "bgzf" } as const;
    const sink = await openOutput(destination, writing, true, watch);
    await committing(sink, async () => {
      const buffer = new Uint8Array(256 * 1024);
      for (let count; (count = await input.read(buffer)) > 0;) {
        await sink.write(buffer.subarray(0, count));
      }
    });
  } catch (error) {
    writer.abort(error).catch(() => {});
    throw await input.rootCause(error);
  } finally {
    await input.close();
  }
  const index = await building;
  const place = options.index ?? (path && `${path}.${index.format}`);
  if (place) await writeBinningIndex(place, index, { signal, mode: options.mode });
  return index;
}
