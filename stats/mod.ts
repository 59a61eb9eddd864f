/**
 * Exact figures and quality control of FASTA and FASTQ, which can be saved and merged.
 *
 * ```ts
 * import { summarize } from "@seqs/bio/stats";
 * import assert from "node:assert/strict";
 *
 * const summary = await summarize("examples/reads.fq.gz");
 * assert.equal(summary.records, 500);
 * ```
 *
 * @module
 */

export { StatsAccumulator } from "./accumulator.ts";
export { mergeShards } from "./merge_shards.ts";
export { QcAccumulator } from "./qc_accumulator.ts";
export { type QcFinding, qcFindings } from "./qc_findings.ts";
export { qcReport, type QcReportOptions } from "./qc_report.ts";
export type { QcAdapter, QcEstimates, QcPosition, QcResult } from "./qc_result.ts";
export { qualityControl } from "./quality_control.ts";
export type { Shard } from "./shard.ts";
export { summarize, type SummarizeOptions } from "./summarize.ts";
export type { Summary } from "./summary.ts";
