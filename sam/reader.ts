import { closedError } from "../internal/byte_source.ts";
import { BatchReader, type RecordReader, type Upstream } from "../io/batch_reader.ts";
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

export class AlignmentReader extends BatchReader<SamRecord, BamBatch> implements SamReader {
  #parts: Parts;
  #upstream: Upstream;
  #header: Promise<SamHeader> | undefined;

  constructor(produce: () => Parts, upstream: Upstream) {
    super(() => this.#batches(), upstream);
    this.#parts = produce();
    this.#upstream = upstream;
  }

  header(): Promise<SamHeader> {
    return this.#header ??= this.#readHeader();
  }

  /** A failure leaves the reader open, so that a loop over it meets the error too. */
  async #readHeader(): Promise<SamHeader> {
    try {
      const first = await this.#parts.next();
      if (first.done) throw closedError();
      return first.value as SamHeader;
    } catch (error) {
      await this.#upstream.close(error);
      throw error;
    }
  }

  async *#batches(): AsyncGenerator<BamBatch, void> {
    await this.header();
    for await (const batch of this.#parts as AsyncIterable<BamBatch>) {
      if (batch.length > 0) yield batch;
    }
  }

  override async close(reason?: unknown): Promise<void> {
    await super.close(reason);
    // If only the header was read, no loop has wound the parts up.
    this.#parts.return().catch(() => {});
  }
}
