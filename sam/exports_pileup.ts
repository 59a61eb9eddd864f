export { type CoverageSummary, summarizeCoverage } from "./coverage.ts";
export {
  type BaseCountBlock,
  countBases,
  type DepthBlock,
  type DepthOptions,
  samDepth,
} from "./depth.ts";
export { findLowCoverage } from "./depth_runs.ts";
export { countSam, type FlagCounts, flagstat } from "./flagstat.ts";
export { pileup, type PileupColumn, type PileupOptions, type PileupRead } from "./pileup.ts";
export { type SamSummary, summarizeSam } from "./summary.ts";
export type { CoverageOptions, PositionOptions, SortedAlignments } from "./sweep.ts";
export { writeDepth, type WriteDepthOptions } from "./write_depth.ts";
export { writePileup, type WritePileupOptions } from "./write_pileup.ts";
