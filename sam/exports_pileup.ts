export type { SamBatch } from "./batch.ts";
