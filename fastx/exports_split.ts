export { chop, type ChopOptions } from "./chop.ts";
export { edit, type EditOptions } from "./edit.ts";
export { mask, type MaskOptions } from "./mask.ts";
export { split } from "./split.ts";
export type { SplitOptions, SplitPart } from "./split_options.ts";
