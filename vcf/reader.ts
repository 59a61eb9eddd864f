import type { RecordReader } from "../io/batch_reader.ts";
import { HeadedReader } from "../io/headed_reader.ts";
import type { LineBatch, VcfBatch } from "./batch.ts";
import type { VcfHeader } from "./header.ts";
import type { VcfRecord } from "./record.ts";

/** Variants, to be read once. */
export interface VcfReader extends RecordReader<VcfRecord, VcfBatch> {
  /** Reads as far as the end of the header, and returns it. It may be asked for at any time. */
  header(): Promise<VcfHeader>;
}

/** What every source of variants yields: its header first, and then lent batches under it. */
export type Parts = AsyncGenerator<VcfHeader | LineBatch, void>;

export class VariantReader extends HeadedReader<VcfRecord, LineBatch, VcfHeader>
  implements VcfReader {}
