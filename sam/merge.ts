import { checkOptions, type ParseError } from "../internal/errors.ts";
import { Merge } from "../internal/merge.ts";
import { SLAB_SIZE } from "../internal/slabs.ts";
import { joined } from "../io/headed_reader.ts";
import { byLabel } from "../io/labels.ts";
import { mergeHeaders, type Renames } from "./_merge_headers.ts";
import { moved } from "./_moved.ts";
import { checkOrder, claimedOrder, Labeller, OrderCheck } from "./_order.ts";
import { BamBuilder } from "./bam_builder.ts";
import type { BamBatch } from "./batch.ts";
import type { SamHeader } from "./header.ts";
import { type SamRecords, toSamReader } from "./operation.ts";
import { AlignmentReader, type Parts, type SamReader } from "./reader.ts";
import type { SamOrderOptions } from "./sort.ts";

/** Options for {@linkcode mergeSam}. */
export interface MergeSamOptions extends SamOrderOptions {
  /** Takes read groups of one ID to be the same, however they differ, and keeps the first. */
  combineReadGroups?: boolean;
  /** The same for programs. */
  combinePrograms?: boolean;
  /** What to call each input in errors and warnings. */
  names?: readonly string[];
  /** Called for each read group that gets a new ID. */
  onWarning?: (warning: ParseError) => void;
}

/**
 * Merges sorted inputs into one. Of equal records, those of an earlier input come first. The header
 * has what all of theirs have, and a read group or program whose ID is taken by a different one gets
 * a new ID, in its records too. Contigs that disagree, and records out of order, are a `ParseError`.
 *
 * @example Usage
 * ```ts
 * import { mergeSam } from "@seqs/bio/sam";
 * import assert from "node:assert/strict";
 *
 * const merged = mergeSam([[{ id: "a" }, { id: "c" }], [{ id: "b" }]], { order: "queryname" });
 * assert.deepEqual(await Array.fromAsync(merged, (record) => record.id), ["a", "b", "c"]);
 * ```
 */
export function mergeSam(inputs: readonly SamRecords[], options: MergeSamOptions = {}): SamReader {
  checkOrder(checkOptions(options));
  const readers = inputs.map((input) => toSamReader(input));
  return new AlignmentReader(
    ...joined(readers, options.signal, (headers: SamHeader[]) => merge(readers, headers, options)),
  );
}

async function* merge(
  readers: AlignmentReader[],
  headers: SamHeader[],
  options: MergeSamOptions,
): Parts {
  const names = readers.map((_, i) => options.names?.[i] ?? `input ${i + 1}`);
  const order = options.order ?? claimedOrder(headers[0]!);
  const { header: merged, renames } = mergeHeaders(headers, names, { ...options, order });
  const header = new Labeller(order, options.tag).claim(merged);
  yield header;

  const cursors: Cursor[] = [];
  for (const [i, reader] of readers.entries()) {
    const check = new OrderCheck(order, options.tag);
    check.source = names[i];
    const cursor = new Cursor(reader.lend(), header, renames[i]!, check);
    if (await cursor.refill()) cursors.push(cursor);
  }
  const heap = new Merge(cursors, (a, b) => byLabel(a.check, b.check));
  const builder = new BamBuilder();
  for (let cursor; (cursor = heap.least);) {
    builder.copy(cursor.batch.bytes, cursor.batch.offsets[cursor.index]!);
    if (builder.size >= SLAB_SIZE / 2) yield builder.take(header);
    heap.moved(cursor.step() || await cursor.refill());
  }
  yield builder.take(header);
}

/** Stands on a record of one input, as it is under the merged header. */
class Cursor {
  batch!: BamBatch;
  index = 0;
  readonly check: OrderCheck;
  #batches: AsyncIterator<BamBatch>;
  #header: SamHeader;
  #renames: Renames;
  #spare = new BamBuilder();

  constructor(
    batches: AsyncIterator<BamBatch>,
    header: SamHeader,
    renames: Renames,
    check: OrderCheck,
  ) {
    this.#batches = batches;
    this.#header = header;
    this.#renames = renames;
    this.check = check;
  }

  /** Moves on, unless the batch is used up. */
  step(): boolean {
    if (++this.index === this.batch.length) return false;
    this.check.step(this.batch.bytes, this.batch.offsets[this.index]!, this.#header);
    return true;
  }

  /** Moves to the next batch, unless the input is used up. */
  async refill(): Promise<boolean> {
    const { done, value } = await this.#batches.next();
    if (done) return false;
    this.batch = moved(value, this.#header, this.#renames, this.#spare);
    this.index = -1;
    return this.step();
  }
}
