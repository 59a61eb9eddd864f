import { quote } from "../internal/errors.ts";
import { checkKnownOptions } from "../internal/known_options.ts";
import { alleleCounts } from "./_allele_counts.ts";
import { LineBatch } from "./batch.ts";
import type { GenotypeArrays } from "./genotype_arrays.ts";
import type { VcfHeader } from "./header.ts";
import type { VcfField } from "./header_lines.ts";
import { FORMAT, INFO } from "./line.ts";
import { LineBuilder } from "./line_builder.ts";
import { vcfOperation, type VcfRecords } from "./operation.ts";
import type { VcfReader } from "./reader.ts";
import { editedInfo } from "./record_fields.ts";
import { indexOfSample } from "./samples.ts";

/** Options for {@linkcode selectSamples}. */
export interface SelectSamplesOptions {
  /** Keeps the samples that are not named instead. */
  invert?: boolean;
  /**
   * Sets `AC` and `AN` of `INFO` from the genotypes that are left, if any are. Other keys, such as
   * `AF` and `DP`, still describe all samples. Default: true.
   */
  recount?: boolean;
}

const COUNTS: VcfField[] = [
  { id: "AC", number: "A", type: "Integer", description: "Allele count in genotypes" },
  {
    id: "AN",
    number: 1,
    type: "Integer",
    description: "Total number of alleles in called genotypes",
  },
];

/**
 * Returns the variants with only some samples, in the order given. A name that the header lacks is
 * a `RangeError`. With no samples, only the sites are left.
 *
 * @example Usage
 * ```ts
 * import { readVcf, selectSamples } from "@seqs/bio/vcf";
 * import assert from "node:assert/strict";
 *
 * for await (const record of selectSamples(readVcf("examples/variants.vcf.gz"), ["father"])) {
 *   assert.equal(record.genotypes.length, 1);
 * }
 * ```
 */
export function selectSamples(
  records: VcfRecords,
  samples: readonly string[],
  options: SelectSamplesOptions = {},
): VcfReader {
  const { invert = false, recount = true } = checkKnownOptions(options, ["invert", "recount"]);
  if (!Array.isArray(samples)) {
    throw new TypeError(`Cannot use samples: got ${quote(String(samples))}, expected an array`);
  }
  const isCounted = (header: VcfHeader): boolean => recount && header.samples.length > 0;
  return vcfOperation(records, async function* (batches, header) {
    const [selected, counted] = [new LineBuilder(), new LineBuilder()];
    for await (const batch of batches) {
      const fewer = batch.rebind(header, selected);
      yield isCounted(header) ? recounted(fewer, counted) : fewer;
    }
  }, (all) => {
    const named = new Set(samples.map((name) => indexOfSample(all, name)));
    const header = all.with({
      samples: invert ? all.samples.filter((_, i) => !named.has(i)) : samples,
    });
    const lacking = COUNTS.filter(({ id }) => isCounted(header) && !header.infoField(id));
    return lacking.length > 0
      ? header.with({ infoFields: [...header.infoFields, ...lacking] })
      : header;
  });
}

function recounted(batch: LineBatch, builder: LineBuilder): LineBatch {
  let genotypes: GenotypeArrays | undefined;
  for (let i = 0; i < batch.length; i++) {
    genotypes = batch.genotypeArrays(i, genotypes);
    const line = batch.line(i);
    const counts = alleleCounts(line, genotypes);
    const AN = counts.reduce((a, b) => a + b);
    const AC = counts.length > 1 ? counts.slice(1) : undefined;
    const info = editedInfo(batch.header, line.text(INFO), genotypes.ploidy > 0 ? { AC, AN } : {});
    const { bytes, starts, end } = line;
    builder.add(bytes, starts[0], starts[INFO]).addText(info).add(bytes, starts[FORMAT]! - 1, end)
      .endLine();
  }
  return LineBatch.take(builder, batch.header);
}
