export { countBases, countQualities, sumWeights } from "./count";
export { formatFasta, formatFastq } from "./format";
export { joinLines, scanFastq } from "./scan";
export { markMotif, reverseComplement, reverseQualities } from "./strands";
export { findForeignBase, hashFields } from "./hash";
export { findAdapter } from "./trim";
export { translatePlain } from "./codons";
export { countBasesByPosition, countGc, countMarkers, countQualitiesByPosition } from "./positions";
export { formatSam } from "./sam";
