export { trim } from "./trim.ts";
export type { TrimCount, TrimOptions, TrimStep, TrimSummary } from "./trim_options.ts";
