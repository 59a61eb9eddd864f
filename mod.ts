/**
 * The standard library for sequencing data. This module holds all the others; importing one of
 * them, such as `@seqs/bio/fastq`, loads less.
 *
 * ```ts
 * import { filter, readFastq, summarize } from "@seqs/bio";
 *
 * const good = filter(readFastq("examples/reads.fq.gz"), { minQuality: 30 });
 * console.log((await summarize(good)).records);
 * ```
 *
 * @module
 */

export * from "./compress/mod.ts";
export * from "./fasta/mod.ts";
export * from "./fastq/mod.ts";
export * from "./fastx/mod.ts";
export * from "./io/mod.ts";
export * from "./region/mod.ts";
export * from "./sam/mod.ts";
export * from "./sequence/mod.ts";
export * from "./stats/mod.ts";
export * from "./table/mod.ts";
export * from "./vcf/mod.ts";
