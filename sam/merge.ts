import { checkInteger, type ParseError } from "../internal/errors.ts";
import { Merge } from "../internal/merge.ts";
import { SLAB_SIZE } from "../internal/slabs.ts";
import { decodeText, encodeText } from "../internal/text.ts";
import { upstreamOf } from "../io/batch_reader.ts";
import { byLabel } from "../io/labels.ts";
import { mergeHeaders, type Renames } from "./_merge_headers.ts";
import { checkOrder, claimedOrder, Labeller, OrderCheck } from "./_order.ts";
import { BamBuilder } from "./bam_builder.ts";
import * as bam from "./bam_layout.ts";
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
  checkOrder(options);
  checkInteger("the number of inputs", inputs.length, 1);
  const readers = inputs.map((input) => toSamReader(input));
  const upstream = upstreamOf(readers);
  const { signal } = options;
  const stop = (): void => void upstream.close(signal!.reason);
  return new AlignmentReader(async function* () {
    signal?.throwIfAborted();
    signal?.addEventListener("abort", stop);
    try {
      yield* merge(readers, options);
    } catch (error) {
      throw signal?.aborted ? signal.reason : error;
    } finally {
      signal?.removeEventListener("abort", stop);
    }
  }, upstream);
}

async function* merge(readers: AlignmentReader[], options: MergeSamOptions): Parts {
  const headers = await Promise.all(readers.map((reader) => reader.header()));
  const names = readers.map((_, i) => options.names?.[i] ?? `input ${i + 1}`);
  const order = options.order ?? claimedOrder(headers[0]!);
  const { header: joined, renames } = mergeHeaders(headers, names, { ...options, order });
  const header = new Labeller(order, options.tag).claim(joined);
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
  #builder = new BamBuilder();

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
    this.batch = value.rebind(this.#header);
    if (this.#renames.RG.size + this.#renames.PG.size > 0) {
      for (let i = 0; i < value.length; i++) this.#rename(value.bytes, value.offsets[i]!);
      this.batch = this.#builder.take(this.#header);
    }
    this.index = -1;
    return this.step();
  }

  #rename(bytes: Uint8Array, at: number): void {
    const builder = this.#builder;
    const copy = builder.copy(bytes, at);
    for (const name of ["RG", "PG"] as const) {
      const tag = this.#renames[name].size > 0 ? bam.findTag(builder.bytes, copy, name) : -1;
      if (tag < 0 || builder.bytes[tag + 2] !== 0x5a) continue;
      const end = bam.tagEnd(builder.bytes, tag) - 1;
      const id = this.#renames[name].get(decodeText(builder.bytes.subarray(tag + 3, end)));
      if (id === undefined) continue;
      const rest = builder.bytes.slice(end, builder.size);
      builder.size = tag + 3;
      builder.raw(encodeText(id));
      builder.raw(rest);
      bam.setInt32(builder.bytes, copy, builder.size - copy - 4);
    }
  }
}
