export {
  type AlignedBlock,
  alignedBlocks,
  type AlignedPair,
  alignedPairs,
  type AlignedPairsOptions,
} from "./aligned_pairs.ts";
export { SamBuilder, type SamBuilderOptions, type SamPairFields } from "./builder.ts";
export { clipSam, type ClipSamOptions } from "./clip.ts";
export { countEdits, type CountEditsOptions, type EditCounts } from "./edits.ts";
export { fixMates, type FixMatesOptions } from "./fix_mates.ts";
export { groupTemplates } from "./group_templates.ts";
export {
  insertSize,
  isProperPair,
  type PairOrientation,
  pairOrientation,
  type ProperPairOptions,
} from "./pair_geometry.ts";
export { sumBaseQualities, type SumBaseQualitiesOptions } from "./quality_sum.ts";
export { softClip, type SoftClipOptions, type SoftClipResult } from "./soft_clip.ts";
export { type SupplementaryAlignment, supplementaryAlignments } from "./supplementary.ts";
export { type MateFieldOptions, SamTemplate } from "./template.ts";
export { tagUmi, type TagUmiOptions } from "./umi.ts";
