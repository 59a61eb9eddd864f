/** What operations are built on: any variants become lent batches, and batches become a reader. */

import { changed, gathered } from "../io/headed_reader.ts";
import { checkRecords, Pace } from "../io/records.ts";
import { LineBatch, type VcfBatch } from "./batch.ts";
import { VcfHeader } from "./header.ts";
import { LineBuilder } from "./line_builder.ts";
import { VariantReader } from "./reader.ts";
import { checkHeader, VcfRecord } from "./record.ts";
import { lineOf, type VcfFields } from "./record_fields.ts";

/** A record, a plain object, or a batch of records. */
export type VcfLike = VcfRecord | VcfFields | VcfBatch;

/** Variants in any form: a reader, a batch, an array, a generator or a stream. */
export type VcfRecords = Iterable<VcfLike> | AsyncIterable<VcfLike> | ReadableStream<VcfLike>;

/** Only a header that the caller chose may drop samples, not a first record's or an old file's. */
function checkNoneLost(from: VcfHeader, to: VcfHeader): void {
  if (from.samples.length <= to.samples.length) return;
  throw new TypeError(
    `Cannot put a record with ${from.samples.length} samples among ones with ` +
      `${to.samples.length}: give the \`header\` that they should all have`,
  );
}

/** Copies records into batches under one header: the one given, or else the first record's. */
export class Gatherer {
  #header: VcfHeader | undefined;
  #isChosen: boolean;
  #builder = new LineBuilder();
  #pace = new Pace();

  constructor(header: VcfHeader | undefined, isChosen = header !== undefined) {
    this.#header = header === undefined ? undefined : checkHeader(header);
    this.#isChosen = isChosen;
  }

  get header(): VcfHeader {
    return this.#header ??= new VcfHeader();
  }

  /** Adds an item, and tells whether it is time to {@linkcode take}. */
  add(item: VcfLike): boolean {
    const builder = this.#builder;
    if (item instanceof VcfRecord || item instanceof LineBatch) {
      const header = this.#header ??= item.header;
      if (!this.#isChosen) checkNoneLost(item.header, header);
      if (item instanceof LineBatch) item.addTo(builder, header);
      else builder.add((item.header === header ? item : item.with({ header })).bytes).endLine();
    } else builder.addText(lineOf(this.header, item as VcfFields)).endLine();
    return this.#pace.isDue(builder.length, builder.size);
  }

  /** Lends what has been added, until more is. */
  take(): LineBatch {
    this.#pace.restart();
    return LineBatch.take(this.#builder, this.header);
  }
}

/** Returns the records as a reader, under `header` if one is given. */
export function toVcfReader(
  records: VcfRecords,
  header?: VcfHeader,
  isChosen = header !== undefined,
): VariantReader {
  if (!(records instanceof VariantReader)) {
    checkRecords(records);
    const items = records instanceof LineBatch ? [records] : records;
    return new VariantReader(...gathered(items, new Gatherer(header, isChosen)));
  }
  if (header === undefined) return records;
  checkHeader(header);
  const spare = new LineBuilder();
  return vcfOperation(records, async function* (batches) {
    for await (const batch of batches) yield batch.rebind(header, spare);
  }, (own) => {
    if (!isChosen) checkNoneLost(own, header);
    return header;
  });
}

/**
 * Returns a reader of what `change` makes of some records. `editHeader` makes its header, which is
 * what `change` is given, and must keep the samples unless `change` rebinds.
 */
export function vcfOperation(
  records: VcfRecords,
  change: (batches: AsyncIterable<LineBatch>, header: VcfHeader) => AsyncIterable<LineBatch>,
  editHeader?: (header: VcfHeader) => VcfHeader,
): VariantReader {
  return new VariantReader(...changed(toVcfReader(records), change, editHeader));
}
