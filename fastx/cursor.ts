import type { Batch } from "../io/batch.ts";
import type { Reader } from "../io/reader.ts";
import { wholeRecords } from "../io/whole_records.ts";
import type { FastxRecord } from "./record.ts";

/** A place in a reader, for work that takes records from several in turn. */
export class Cursor {
  batch!: Batch<FastxRecord>;
  index = 0;
  #batches: AsyncIterator<Batch<FastxRecord>>;
  #ended = false;

  constructor(reader: Reader<FastxRecord>) {
    this.#batches = wholeRecords(reader.lend());
  }

  /** The records from here to the end of the batch. */
  get left(): number {
    return this.#ended || !this.batch ? 0 : this.batch.length - this.index;
  }

  /** Reads on if the batch is used up, and tells whether there is a record. */
  async fill(): Promise<boolean> {
    while (this.left === 0 && !this.#ended) {
      const { done, value } = await this.#batches.next();
      if (done) this.#ended = true;
      else [this.batch, this.index] = [value, 0];
    }
    return !this.#ended;
  }
}
