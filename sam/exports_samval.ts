export type { SamBatch } from "./batch.ts";
export { validateSam, type ValidateSamOptions } from "./validate.ts";
