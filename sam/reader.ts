import type { RecordReader } from "../io/batch_reader.ts";
import { HeadedReader } from "../io/headed_reader.ts";
import type { BamBatch, SamBatch } from "./batch.ts";
import type { SamHeader } from "./header.ts";
import type { SamRecord } from "./record.ts";

/** Alignments, to be read once. */
export interface SamReader extends RecordReader<SamRecord, SamBatch> {
  /** Reads as far as the end of the header, and returns it. It may be asked for at any time. */
  header(): Promise<SamHeader>;
}

/** What every source of alignments yields: its header first, and then lent batches under it. */
export type Parts = AsyncGenerator<SamHeader | BamBatch, void>;

export class AlignmentReader extends HeadedReader<SamRecord, BamBatch, SamHeader>
  implements SamReader {}
