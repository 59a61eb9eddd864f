/**
 * Variants: one record and one header for VCF and BCF, read and written alike.
 *
 * ```ts
 * import { readVcf } from "@seqs/bio/vcf";
 *
 * for await (const record of readVcf("examples/variants.vcf.gz")) {
 *   if (record.kinds.includes("deletion")) console.log(record.contig, record.start, record.genotypes);
 * }
 * ```
 *
 * @module
 */

export type { VcfInputsOptions } from "./_joined_header.ts";
export { annotateVcf, type AnnotateVcfOptions } from "./annotate.ts";
export type { VcfBatch } from "./batch.ts";
export { VcfBuilder, type VcfBuilderOptions } from "./builder.ts";
export { concatVcf, type ConcatVcfOptions } from "./concat.ts";
export { filterVcf, type FilterVcfOptions, type InfoCondition } from "./filter.ts";
export { Genotype, type GenotypeOptions } from "./genotype.ts";
export type { GenotypeArrays } from "./genotype_arrays.ts";
export { VcfHeader, type VcfHeaderFields } from "./header.ts";
export type { VcfField, VcfFilter, VcfMeta } from "./header_lines.ts";
export { buildVcfIndex, indexVcf } from "./index_build.ts";
export { IndexedVcf } from "./indexed_vcf.ts";
export type { VariantKind } from "./kind.ts";
export { type InfoRule, mergeVcf, type MergeVcfOptions } from "./merge.ts";
export type { VcfLike, VcfRecords } from "./operation.ts";
export type { VcfParseOptions } from "./parser.ts";
export { parseVcf, readVcf, type ReadVcfOptions, VcfParseStream } from "./read.ts";
export type { VcfReader } from "./reader.ts";
export { VcfRecord } from "./record.ts";
export type { VcfFields, VcfSampleFields } from "./record_fields.ts";
export { selectSamples, type SelectSamplesOptions } from "./select_samples.ts";
export { summarizeVcf, type VcfSampleSummary, type VcfSummary } from "./summary.ts";
export { validateVcf, type ValidateVcfOptions } from "./validate.ts";
export type { VcfValue } from "./values.ts";
export {
  createVcfWritable,
  stringifyVcf,
  type VcfStringifyOptions,
  VcfStringifyStream,
  writeVcf,
  type WriteVcfOptions,
} from "./write.ts";
export { writeVcfColumns, type WriteVcfColumnsOptions } from "./write_columns.ts";
