export { mergeSam, type MergeSamOptions } from "./merge.ts";
export {
  checkSamOrder,
  type CheckSamOrderOptions,
  type SamOrder,
  type SamOrderOptions,
  sortSam,
  type SortSamOptions,
} from "./sort.ts";
export { samToFastq, type SamToFastqCounts, type SamToFastqOptions } from "./to_fastq.ts";
