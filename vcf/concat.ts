import { checkOptions, ParseError, quote } from "../internal/errors.ts";
import { changesOf } from "./_alleles.ts";
import { inputName, joinedHeader, type VcfInputsOptions } from "./_joined_header.ts";
import { BATCH_SIZE, faultAt, overInputs, sitesOf } from "./_sites.ts";
import { LineBatch } from "./batch.ts";
import type { VcfHeader } from "./header.ts";
import { CHROM } from "./line.ts";
import { LineBuilder } from "./line_builder.ts";
import type { VcfRecords } from "./operation.ts";
import type { Parts, VariantReader, VcfReader } from "./reader.ts";

/** Options for {@linkcode concatVcf}. */
export interface ConcatVcfOptions extends VcfInputsOptions {
  /** Interleaves the inputs by position. Each must then be sorted. */
  allowOverlaps?: boolean;
  /** Drops a record if an earlier input has its position and alleles. Implies `allowOverlaps`. */
  removeDuplicates?: boolean;
}

/**
 * Returns the records of inputs with the same samples, one input after another, under a header that
 * has what all of theirs have. Samples are matched by name. A result that is not sorted gets a warning.
 *
 * @example Usage
 * ```ts
 * import { concatVcf } from "@seqs/bio/vcf";
 * import assert from "node:assert/strict";
 *
 * const snvs = [{ contig: "chr1", start: 70, ref: "A", alts: ["G"] }];
 * const indels = [{ contig: "chr1", start: 20, ref: "AT", alts: ["A"] }];
 * const all = concatVcf([snvs, indels], { allowOverlaps: true });
 * assert.deepEqual(await Array.fromAsync(all, (record) => record.start), [20, 70]);
 * ```
 */
export function concatVcf(
  inputs: readonly VcfRecords[],
  options: ConcatVcfOptions = {},
): VcfReader {
  const { allowOverlaps, removeDuplicates } = checkOptions(options);
  return overInputs(inputs, options, async function* (readers, headers) {
    checkSamples(headers, options);
    const header = joinedHeader(headers, options);
    yield header;
    yield* (allowOverlaps || removeDuplicates ? interleave : chain)(readers, header, options);
  });
}

function checkSamples(headers: readonly VcfHeader[], options: ConcatVcfOptions): void {
  const lacking = (a: VcfHeader, b: VcfHeader): string | undefined =>
    b.samples.find((name) => a.sampleIndex(name) < 0);
  headers.forEach((header, input) => {
    const [lost, extra] = [lacking(header, headers[0]!), lacking(headers[0]!, header)];
    if (lost === undefined && extra === undefined) return;
    const reason = `Cannot concatenate: it ${lost ? "lacks" : "has"} the sample ` +
      `${quote(lost ?? extra!)}, unlike ${
        inputName(options, 0)
      }. Merge inputs of different samples`;
    throw new ParseError("header-mismatch", reason, { source: inputName(options, input) });
  });
}

async function* chain(
  readers: VariantReader[],
  header: VcfHeader,
  options: ConcatVcfOptions,
): Parts {
  const spare = new LineBuilder();
  const seen = new Set<string>();
  let [contig, start, isSorted] = ["", 0, true];
  for (const [input, reader] of readers.entries()) {
    for await (const batch of reader.lend()) {
      for (let i = 0; isSorted && i < batch.length; i++) {
        const line = batch.line(i);
        const name = line.text(CHROM);
        isSorted = name === contig ? line.start() >= start : seen.size < seen.add(name).size;
        [contig, start] = [name, line.start()];
        if (isSorted) continue;
        const reason =
          "The result is not sorted. The `allowOverlaps` option interleaves sorted inputs";
        options.onWarning?.(
          faultAt(batch.record(i), "unsorted", reason, inputName(options, input)),
        );
      }
      yield batch.rebind(header, spare);
    }
  }
}

async function* interleave(
  readers: VariantReader[],
  header: VcfHeader,
  options: ConcatVcfOptions,
): Parts {
  const builder = new LineBuilder();
  for await (const site of sitesOf(readers, header.dictionary.contigs, options)) {
    const firstInputs = new Map<string, number>();
    site.forEach((records, input) => {
      for (const record of records) {
        if (options.removeDuplicates) {
          const key = `${record.ref.toUpperCase()} ${record.end} ${changesOf(record).sort()}`;
          if ((firstInputs.get(key) ?? input) < input) continue;
          firstInputs.set(key, input);
        }
        builder.add(record.with({ header }).bytes).endLine();
      }
    });
    if (builder.size >= BATCH_SIZE) yield LineBatch.take(builder, header);
  }
  yield LineBatch.take(builder, header);
}
