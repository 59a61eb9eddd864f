export type { VcfBatch } from "./batch.ts";
