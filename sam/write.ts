import { checkOptions, type ParseError } from "../internal/errors.ts";
import { decodeText } from "../internal/text.ts";
import type { Destination } from "../io/destination.ts";
import type { WriteOptions } from "../io/output.ts";
import { checkInMemory } from "../io/records.ts";
import {
  headedWritable,
  type HeadedWriting,
  type Stringifier,
  stringifier,
  stringifying,
  writeHeaded,
} from "../io/write_headed.ts";
import { BamBatch } from "./batch.ts";
import type { CramOptions } from "./cram.ts";
import { formatOf, openSamOutput, startEncoder } from "./encoder.ts";
import type { SamHeader } from "./header.ts";
import { Gatherer, type SamLike, type SamRecords, toSamReader } from "./operation.ts";
import type { AlignmentReader } from "./reader.ts";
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

const WRITING: HeadedWriting<BamBatch, SamHeader, WriteSamOptions> = {
  formatOf,
  existingHeader: async (destination, options) =>
    await (await import("./_append.ts")).headerToAppendUnder(destination, options),
  open: openSamOutput,
  start: startEncoder,
};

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
export function writeSam(
  destination: Destination,
  records: SamRecords,
  options: WriteSamOptions = {},
): Promise<number> {
  const toReader = (header?: SamHeader): AlignmentReader => toSamReader(records, header);
  return writeHeaded(WRITING, destination, records, checkOptions(options), toReader);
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
  const gather = (header?: SamHeader): Gatherer => new Gatherer(header);
  return headedWritable(WRITING, destination, checkOptions(options), gather);
}

function samStringifier(options: SamStringifyOptions): Stringifier<SamLike> {
  const textOf = (batch: BamBatch): string => Array.from(samText(batch), decodeText).join("");
  return stringifier(new Gatherer(options.header), textOf, options);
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
  checkInMemory(records);
  return samStringifier(checkOptions(options))(records instanceof BamBatch ? [records] : records);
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
    super(stringifying(samStringifier(checkOptions(options))));
  }
}
