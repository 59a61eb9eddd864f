export { annotateVcf, type AnnotateVcfOptions } from "./annotate.ts";
export { VcfBuilder, type VcfBuilderOptions } from "./builder.ts";
export { concatVcf, type ConcatVcfOptions } from "./concat.ts";
export type { VcfInputsOptions } from "./_joined_header.ts";
export { type InfoRule, mergeVcf, type MergeVcfOptions } from "./merge.ts";
export { summarizeVcf, type VcfSampleSummary, type VcfSummary } from "./summary.ts";
export { writeVcfColumns, type WriteVcfColumnsOptions } from "./write_columns.ts";
