export { countBases, countQualities, sumWeights } from "./count";
export { formatFasta, formatFastq } from "./format";
export { joinLines, scanFastq } from "./scan";
export { markMotif, reverseComplement, reverseQualities } from "./strands";
export * from "./hash";
export * from "./trim";
