import { checkOptions } from "../internal/errors.ts";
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
import { LineBatch } from "./batch.ts";
import { formatOf, openVcfOutput, startEncoder } from "./encoder.ts";
import type { VcfHeader } from "./header.ts";
import { LineBuilder } from "./line_builder.ts";
import { Gatherer, toVcfReader, type VcfLike, type VcfRecords } from "./operation.ts";
import type { VariantReader } from "./reader.ts";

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

const WRITING: HeadedWriting<LineBatch, VcfHeader, WriteVcfOptions> = {
  formatOf,
  existingHeader: async (destination, options) =>
    await (await import("./_append.ts")).headerToAppendUnder(destination, options),
  open: openVcfOutput,
  start: startEncoder,
};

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
export function writeVcf(
  destination: Destination,
  records: VcfRecords,
  options: WriteVcfOptions = {},
): Promise<number> {
  const toReader = (header?: VcfHeader): VariantReader =>
    toVcfReader(records, header, options.header !== undefined);
  return writeHeaded(WRITING, destination, records, checkOptions(options), toReader);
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
  const gather = (header?: VcfHeader): Gatherer =>
    new Gatherer(header, options.header !== undefined);
  return headedWritable(WRITING, destination, checkOptions(options), gather);
}

function vcfStringifier(options: VcfStringifyOptions): Stringifier<VcfLike> {
  const spare = new LineBuilder();
  const textOf = (batch: LineBatch): string => decodeText(batch.text(spare));
  return stringifier(new Gatherer(options.header), textOf, options);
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
  checkInMemory(records);
  return vcfStringifier(checkOptions(options))(records instanceof LineBatch ? [records] : records);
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
    super(stringifying(vcfStringifier(checkOptions(options))));
  }
}
