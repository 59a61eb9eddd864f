import type { ByteSink } from "../internal/byte_sink.ts";
import type { ParseError } from "../internal/errors.ts";
import { decodeText } from "../internal/text.ts";
import type { Destination } from "../io/destination.ts";
import { committing, type WriteOptions } from "../io/output.ts";
import { checkRecords } from "../io/records.ts";
import { BamBatch } from "./batch.ts";
import type { CramOptions } from "./cram.ts";
import { type Encoder, formatOf, openSamOutput, startEncoder } from "./encoder.ts";
import type { SamHeader } from "./header.ts";
import { Gatherer, type SamLike, type SamRecords, toSamReader } from "./operation.ts";
import { AlignmentReader } from "./reader.ts";
import { samText } from "./sam_text.ts";

/** Options for everything that writes alignments. */
export interface SamStringifyOptions {
  /**
   * Default: the reader's, or the first record's. Records under any other header keep their contigs
   * by name, and one whose contig is missing or of another length is a `TypeError`.
   */
  header?: SamHeader;
  /** Writes the records alone. Only SAM can do without its header. */
  omitHeader?: boolean;
}

/** Options for {@linkcode writeSam} and {@linkcode createSamWritable}. */
export interface WriteSamOptions extends WriteOptions, SamStringifyOptions, CramOptions {
  /** Default: what a path's extension says, or else SAM. */
  format?: "sam" | "bam" | "cram";
  /**
   * Called once for each kind of thing that CRAM cannot keep, such as `=` and `X` operations.
   * Without it, a record that would change is a `ParseError`.
   */
  onWarning?: (warning: ParseError) => void;
}

/** Settles the format. A file that is appended to keeps its header, which the records go under. */
async function settle(
  destination: Destination,
  options: WriteSamOptions,
): Promise<{ opening: WriteSamOptions; writing: WriteSamOptions }> {
  const opening = { ...options, signal: options.signal, format: formatOf(destination, options) };
  const header = options.append
    ? await (await import("./_append.ts")).headerToAppendUnder(destination, opening)
    : undefined;
  return { opening, writing: header ? { ...opening, header, omitHeader: true } : opening };
}

/**
 * Writes alignments, and returns how many. A file appears only once it is whole.
 *
 * @example Usage
 * ```ts
 * import { readSam, writeSam } from "@seqs/bio/sam";
 * import assert from "node:assert/strict";
 *
 * const folder = await Deno.makeTempDir();
 * const count = await writeSam(`${folder}/aligned.sam`, readSam("examples/aligned.bam"));
 * assert.equal(await writeSam(`${folder}/again.bam`, readSam(`${folder}/aligned.sam`)), count);
 * ```
 */
export async function writeSam(
  destination: Destination,
  records: SamRecords,
  options: WriteSamOptions = {},
): Promise<number> {
  checkRecords(records);
  let reader = records instanceof AlignmentReader ? records : undefined;
  const stop = (): void => void reader?.close(options.signal!.reason);
  options.signal?.addEventListener("abort", stop);
  try {
    const { opening, writing } = await settle(destination, options);
    const source = reader = toSamReader(records, writing.header);
    const sink = await openSamOutput(destination, opening);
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
 * Returns a stream that writes alignments. Closing it commits them, and aborting discards. Give it
 * the header if there may be no records.
 *
 * @example Usage
 * ```ts
 * import { createSamWritable, readSam } from "@seqs/bio/sam";
 *
 * const reader = readSam("examples/aligned.bam");
 * const path = await Deno.makeTempFile({ suffix: ".bam" });
 * await reader.readable.pipeTo(createSamWritable(path, { header: await reader.header() }));
 * ```
 */
export function createSamWritable(
  destination: Destination,
  options: WriteSamOptions = {},
): WritableStream<SamLike> {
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
      options = writing;
      gatherer = new Gatherer(writing.header);
      sink = await openSamOutput(destination, opening);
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
function stringifier(options: SamStringifyOptions): (items: Iterable<SamLike>) => string {
  const gatherer = new Gatherer(options.header);
  let needsHeader = !options.omitHeader;
  const take = (): string => Array.from(samText(gatherer.take()), decodeText).join("");
  return (items) => {
    let text = "";
    for (const item of items) if (gatherer.add(item)) text += take();
    text = (needsHeader ? gatherer.header.text : "") + text + take();
    needsHeader = false;
    return text;
  };
}

/**
 * Returns alignments as SAM text.
 *
 * @example Usage
 * ```ts
 * import { stringifySam } from "@seqs/bio/sam";
 * import assert from "node:assert/strict";
 *
 * const text = stringifySam([{ id: "r1", sequence: "AC", quality: "II" }]);
 * assert.equal(text, "r1\t4\t*\t0\t0\t*\t*\t0\t0\tAC\tII\n");
 * ```
 */
export function stringifySam(
  records: Iterable<SamLike>,
  options: SamStringifyOptions = {},
): string {
  checkRecords(records);
  if (!(Symbol.iterator in records)) {
    throw new TypeError("Cannot stringify a reader or a stream: use a writer, or collect it first");
  }
  return stringifier(options)(records instanceof BamBatch ? [records] : records);
}

/**
 * Turns alignments into strings of SAM, one for each. The first has the header in front.
 *
 * @example Usage
 * ```ts
 * import { readSam, SamStringifyStream } from "@seqs/bio/sam";
 * import assert from "node:assert/strict";
 *
 * const text = readSam("examples/aligned.bam").readable.pipeThrough(new SamStringifyStream());
 * assert.match((await Array.fromAsync(text)).join(""), /^@HD/);
 * ```
 */
export class SamStringifyStream extends TransformStream<SamLike, string> {
  /** Makes the stream. */
  constructor(options: SamStringifyOptions = {}) {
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
