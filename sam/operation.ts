/** What operations are built on: any alignments become lent batches, and batches become a reader. */

import { changed, gathered } from "../io/headed_reader.ts";
import { checkRecords, Pace } from "../io/records.ts";
import { BamBuilder } from "./bam_builder.ts";
import { BamBatch, rebind, type SamBatch } from "./batch.ts";
import { SamHeader } from "./header.ts";
import { AlignmentReader } from "./reader.ts";
import { SamRecord } from "./record.ts";
import { addRecord, type SamFields } from "./record_fields.ts";

/** A record, a plain object, or a batch of records. */
export type SamLike = SamRecord | SamFields | SamBatch;

/** Alignments in any form: a reader, a batch, an array, a generator or a stream. */
export type SamRecords = Iterable<SamLike> | AsyncIterable<SamLike> | ReadableStream<SamLike>;

/** Copies records into batches under one header: the one given, or else the first record's. */
export class Gatherer {
  #header: SamHeader | undefined;
  #builder = new BamBuilder();
  #pace = new Pace();

  constructor(header: SamHeader | undefined) {
    this.#header = checkHeader(header);
  }

  get header(): SamHeader {
    return this.#header ??= new SamHeader();
  }

  /** Adds an item, and tells whether it is time to {@linkcode take}. */
  add(item: SamLike): boolean {
    const builder = this.#builder;
    if (item instanceof SamRecord) this.#copy(item, 0);
    else if (item instanceof BamBatch) {
      item.checkLive();
      this.#header ??= item.header;
      for (let i = 0; i < item.length; i++) this.#copy(item, item.offsets[i]!);
    } else addRecord(builder, this.header, item as SamFields);
    return this.#pace.isDue(builder.length, builder.size);
  }

  #copy({ bytes, header }: SamRecord | BamBatch, at: number): void {
    const builder = this.#builder;
    const copy = builder.copy(bytes, at);
    if (header === (this.#header ??= header)) return;
    // It does not count unless it can be moved.
    builder.length--;
    rebind(builder.bytes, copy, header, this.#header);
    builder.length++;
  }

  /** Lends what has been added, until more is. */
  take(): BamBatch {
    this.#pace.restart();
    return this.#builder.take(this.header);
  }
}

function checkHeader(header: SamHeader | undefined): SamHeader | undefined {
  if (header === undefined || header instanceof SamHeader) return header;
  const kind = Object.prototype.toString.call(header);
  throw new TypeError(`Cannot use header: got ${kind}, expected a SamHeader`);
}

/** Returns the records as a reader, under `header` if one is given. */
export function toSamReader(records: SamRecords, header?: SamHeader): AlignmentReader {
  if (records instanceof AlignmentReader) {
    if (!checkHeader(header)) return records;
    return samOperation(records, async function* (batches) {
      for await (const batch of batches) yield batch.rebind(header!);
    }, () => header!);
  }
  checkRecords(records);
  const items = records instanceof BamBatch ? [records] : records;
  return new AlignmentReader(...gathered(items, new Gatherer(header)));
}

/**
 * Returns a reader of what `change` makes of some records. `editHeader` makes its header, which is
 * what `change` is given, and must keep the order of the contigs unless `change` rebinds.
 */
export function samOperation(
  records: SamRecords,
  change: (batches: AsyncIterable<BamBatch>, header: SamHeader) => AsyncIterable<BamBatch>,
  editHeader?: (header: SamHeader) => SamHeader,
): AlignmentReader {
  return new AlignmentReader(...changed(toSamReader(records), change, editHeader));
}
