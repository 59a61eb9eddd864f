// All kernels but the basic ones, whose memory they share.

export { countBases, countQualities, sumWeights } from "./count";
export { markMotif, reverseComplement, reverseQualities } from "./strands";
export { findForeignBase, hashFields, packSequences } from "./hash";
export { findAdapter } from "./trim";
export { translatePlain } from "./codons";
export {
  countBasesByPosition,
  countGc,
  countMarkers,
  countMeanQualities,
  countQualitiesByPosition,
} from "./positions";
export { scanBam } from "./bam";
export { formatSam } from "./sam";
export { findLineBreak } from "./line_break";
export { countTabs, readDiploids } from "./columns";
export { sketchReads } from "./sketch";
export { markDrawn, unmarkErrorProne } from "./choose";
