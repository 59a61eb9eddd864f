import type { ByteSink } from "../internal/byte_sink.ts";
import { decodeText } from "../internal/text.ts";
import type { Destination } from "../io/destination.ts";
import { committing, type WriteOptions } from "../io/output.ts";
import { checkRecords } from "../io/records.ts";
import { LineBatch } from "./batch.ts";
import { type Encoder, formatOf, openVcfOutput, startEncoder } from "./encoder.ts";
import type { VcfHeader } from "./header.ts";
import { LineBuilder } from "./line_builder.ts";
import { Gatherer, toVcfReader, type VcfLike, type VcfRecords } from "./operation.ts";
import { VariantReader } from "./reader.ts";

/** Options for everything that writes variants. */
export interface VcfStringifyOptions {
  /**
   * Default: the reader's, or the first record's. Records under any other header keep their samples
   * by name: those that it does not have are dropped, and one that only it has is a `TypeError`.
   */
  header?: VcfHeader;
  /** Writes the records alone. Only VCF can do without its header. */
  omitHeader?: boolean;
}

/** Options for {@linkcode writeVcf} and {@linkcode createVcfWritable}. */
export interface WriteVcfOptions extends WriteOptions, VcfStringifyOptions {
  /** Default: what a path's extension says, or else VCF. */
  format?: "vcf" | "bcf";
}

/** Settles the format. A file that is appended to keeps its header, which the records go under. */
async function settle(
  destination: Destination,
  options: WriteVcfOptions,
): Promise<{ opening: WriteVcfOptions; writing: WriteVcfOptions }> {
  const opening = { ...options, signal: options.signal, format: formatOf(destination, options) };
  const header = options.append
    ? await (await import("./_append.ts")).headerToAppendUnder(destination, opening)
    : undefined;
  return { opening, writing: header ? { ...opening, header, omitHeader: true } : opening };
}

/**
 * Writes variants, and returns how many. A file appears only once it is whole.
 *
 * @example Usage
 * ```ts
 * import { readVcf, writeVcf } from "@seqs/bio/vcf";
 * import assert from "node:assert/strict";
 *
 * const folder = await Deno.makeTempDir();
 * const count = await writeVcf(`${folder}/variants.vcf`, readVcf("examples/variants.vcf.gz"));
 * assert.equal(await writeVcf(`${folder}/again.vcf.gz`, readVcf(`${folder}/variants.vcf`)), count);
 * ```
 */
export async function writeVcf(
  destination: Destination,
  records: VcfRecords,
  options: WriteVcfOptions = {},
): Promise<number> {
  checkRecords(records);
  let reader = records instanceof VariantReader ? records : undefined;
  const stop = (): void => void reader?.close(options.signal!.reason);
  options.signal?.addEventListener("abort", stop);
  try {
    const { opening, writing } = await settle(destination, options);
    const source = reader = toVcfReader(records, writing.header, options.header !== undefined);
    const sink = await openVcfOutput(destination, opening);
    return await committing(sink, async () => {
      const encoder = await startEncoder(sink, await source.header(), writing);
      let count = 0;
      await source.drain((batch) => {
        count += batch.length;
        return encoder.write(batch);
      }, options.signal);
      await encoder.finish?.();
      return count;
    });
  } catch (error) {
    await reader?.close(error);
    throw options.signal?.aborted ? options.signal.reason : error;
  } finally {
    options.signal?.removeEventListener("abort", stop);
  }
}

/**
 * Returns a stream that writes variants. Closing it commits them, and aborting discards. Give it
 * the header if there may be no records.
 *
 * @example Usage
 * ```ts
 * import { createVcfWritable, readVcf } from "@seqs/bio/vcf";
 *
 * const reader = readVcf("examples/variants.vcf.gz");
 * const path = await Deno.makeTempFile({ suffix: ".vcf.gz" });
 * await reader.readable.pipeTo(createVcfWritable(path, { header: await reader.header() }));
 * ```
 */
export function createVcfWritable(
  destination: Destination,
  options: WriteVcfOptions = {},
): WritableStream<VcfLike> {
  let gatherer: Gatherer;
  let sink: ByteSink;
  let encoder: Encoder | undefined;
  const flush = async (): Promise<void> => {
    encoder ??= await startEncoder(sink, gatherer.header, options);
    await encoder.write(gatherer.take());
  };
  return new WritableStream({
    async start() {
      const { opening, writing } = await settle(destination, options);
      gatherer = new Gatherer(writing.header, options.header !== undefined);
      options = writing;
      sink = await openVcfOutput(destination, opening);
    },
    async write(item) {
      try {
        if (gatherer.add(item)) await flush();
      } catch (error) {
        await sink.abort(error);
        throw error;
      }
    },
    close: () => committing(sink, () => flush().then(() => encoder!.finish?.())),
    abort: (reason) => sink?.abort(reason),
  });
}

/** Returns a function that gives the text of some items, with the header before the first. */
function stringifier(options: VcfStringifyOptions): (items: Iterable<VcfLike>) => string {
  const gatherer = new Gatherer(options.header);
  let needsHeader = !options.omitHeader;
  const spare = new LineBuilder();
  const take = (): string => decodeText(gatherer.take().text(spare));
  return (items) => {
    let text = "";
    for (const item of items) if (gatherer.add(item)) text += take();
    text = (needsHeader ? gatherer.header.text : "") + text + take();
    needsHeader = false;
    return text;
  };
}

/**
 * Returns variants as VCF text.
 *
 * @example Usage
 * ```ts
 * import { stringifyVcf } from "@seqs/bio/vcf";
 * import assert from "node:assert/strict";
 *
 * const text = stringifyVcf([{ contig: "chr1", start: 6, ref: "A", alts: ["G"] }], { omitHeader: true });
 * assert.equal(text, "chr1\t7\t.\tA\tG\t.\t.\t.\n");
 * ```
 */
export function stringifyVcf(
  records: Iterable<VcfLike>,
  options: VcfStringifyOptions = {},
): string {
  checkRecords(records);
  if (!(Symbol.iterator in records)) {
    throw new TypeError("Cannot stringify a reader or a stream: use a writer, or collect it first");
  }
  return stringifier(options)(records instanceof LineBatch ? [records] : records);
}

/**
 * Turns variants into strings of VCF, one for each. The first has the header in front.
 *
 * @example Usage
 * ```ts
 * import { readVcf, VcfStringifyStream } from "@seqs/bio/vcf";
 * import assert from "node:assert/strict";
 *
 * const text = readVcf("examples/variants.vcf.gz").readable.pipeThrough(new VcfStringifyStream());
 * assert.match((await Array.fromAsync(text)).join(""), /^##fileformat/);
 * ```
 */
export class VcfStringifyStream extends TransformStream<VcfLike, string> {
  /** Makes the stream. */
  constructor(options: VcfStringifyOptions = {}) {
    const textOf = stringifier(options);
    super({
      transform: (item, controller) => controller.enqueue(textOf([item])),
      flush(controller) {
        const header = textOf([]);
        if (header) controller.enqueue(header);
      },
    });
  }
}
