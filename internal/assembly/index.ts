export { countBases, countQualities, sumWeights } from "./count";
export { formatFasta, formatFastq, isWholeFastq, measureFasta, measureFastq } from "./format";
export { joinLines, scanFastq } from "./scan";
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
export { keepMarked } from "./marks";
export { sketchReads } from "./sketch";
export { markDrawn, unmarkErrorProne } from "./choose";
