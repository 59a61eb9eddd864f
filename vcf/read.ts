import { pulledStream } from "../internal/byte_source.ts";
import { Slabs } from "../internal/slabs.ts";
import { decoded } from "../io/headed_reader.ts";
import type { ReadOptions } from "../io/input.ts";
import { limitsOf } from "../io/parsing.ts";
import { openSource, type Source } from "../io/source.ts";
import { windowOn } from "../io/text_window.ts";
import { LineBatch } from "./batch.ts";
import { decodeVariants } from "./decode.ts";
import { VariantReader, type VcfReader } from "./reader.ts";
import type { VcfRecord } from "./record.ts";
import { type VcfParseOptions, VcfParser } from "./parser.ts";

/** Options for {@linkcode readVcf}. */
export interface ReadVcfOptions extends ReadOptions, VcfParseOptions {}

/**
 * Reads variants from any source, and tells their format from the bytes. Bad data is a
 * `ParseError`, thrown after the records that came before it.
 *
 * @example Usage
 * ```ts
 * import { readVcf } from "@seqs/bio/vcf";
 * import assert from "node:assert/strict";
 *
 * await using reader = readVcf("examples/variants.vcf.gz");
 * const { samples } = await reader.header();
 * for await (const record of reader) assert.equal(record.genotypes.length, samples.length);
 * ```
 */
export function readVcf(source: Source, options: ReadVcfOptions = {}): VcfReader {
  limitsOf(options);
  return new VariantReader(...decoded(openSource(source), options, decodeVariants));
}

/**
 * Parses VCF text that is in memory and not compressed. Each record has the header.
 *
 * @example Usage
 * ```ts
 * import { parseVcf } from "@seqs/bio/vcf";
 * import assert from "node:assert/strict";
 *
 * const [record] = parseVcf(
 *   "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\nchr1\t7\t.\tA\tG\t30\tPASS\tDP=9\n",
 * );
 * assert.deepEqual([record?.start, record?.alts, record?.info], [6, ["G"], { DP: 9 }]);
 * ```
 */
export function parseVcf(text: string | Uint8Array, options: VcfParseOptions = {}): VcfRecord[] {
  const window = windowOn(text, options.name);
  const records: VcfRecord[] = [];
  const slabs = new Slabs();
  try {
    for (const part of new VcfParser(window, slabs, options).parts()) {
      if (part instanceof LineBatch) { for (const record of part) records.push(record); }
    }
  } finally {
    slabs.release();
  }
  return records;
}

/**
 * Turns chunks of VCF, as bytes or strings and cut anywhere, into records. It takes BCF too.
 *
 * @example Usage
 * ```ts
 * import { VcfHeader, VcfParseStream } from "@seqs/bio/vcf";
 * import assert from "node:assert/strict";
 *
 * const records = ReadableStream.from(["chr1\t7\t.\tA", "C\tA\t.\t.\t.\n"])
 *   .pipeThrough(new VcfParseStream({ header: new VcfHeader() }));
 * for await (const record of records) assert.equal(record.ref, "AC");
 * ```
 */
export class VcfParseStream implements TransformStream<Uint8Array | string, VcfRecord> {
  /** The records. */
  readonly readable: ReadableStream<VcfRecord>;
  /** Takes the text. */
  readonly writable: WritableStream<Uint8Array | string>;

  /** Makes the stream. */
  constructor(options: VcfParseOptions = {}) {
    limitsOf(options);
    ({ readable: this.readable, writable: this.writable } = pulledStream((input) => {
      const raw = { ...input, name: undefined, size: undefined };
      return new VariantReader(...decoded(raw, options, decodeVariants)).readable;
    }));
  }
}
