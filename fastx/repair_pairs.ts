import type { WriteFastaOptions } from "../fasta/write.ts";
import { stemLength } from "../fastq/mates.ts";
import { breathe } from "../internal/breathe.ts";
import type { ByteSink } from "../internal/byte_sink.ts";
import { checkInteger, checkOptions, type ParseError } from "../internal/errors.ts";
import { SLAB_SIZE, Slabs } from "../internal/slabs.ts";
import type { Batch } from "../io/batch.ts";
import type { Destination } from "../io/destination.ts";
import {
  ExternalSort,
  type ItemCursor,
  memoryBudget,
  type SpillOptions,
} from "../io/external_sort.ts";
import { writingAll } from "../io/outputs.ts";
import type { Reader } from "../io/reader.ts";
import type { Records } from "../io/records.ts";
import { PieceJoiner } from "../io/whole_records.ts";
import { matchMates, type Naming } from "./_match_mates.ts";
import { addEntry, type Entry, textsOf } from "./_repair_entries.ts";
import { fastxWriting } from "./format.ts";
import { nameAt } from "./mate_check.ts";
import { toReader } from "./operation.ts";
import type { FastxLike } from "./record.ts";

/** Options for {@linkcode repairPairs}. */
export interface RepairPairsOptions extends WriteFastaOptions, SpillOptions {
  /** Where reads without a mate go. Without this they are counted and left out. */
  orphans?: Destination;
  /** Keeps second mates that lack a first apart from the other orphans. */
  orphans2?: Destination;
  /** Drops shorter reads, which makes orphans of their mates. 1 drops empty reads. */
  minLength?: number;
  /** Called for the first name that repeats, and if both inputs hold the same mate. */
  onWarning?: (warning: ParseError) => void;
}

/** Where every read went: `2 * pairs + orphans[0] + orphans[1] + tooShort` were read. */
export interface RepairCounts {
  /** The pairs written. */
  pairs: number;
  /** The first mates without a second, and the second without a first. */
  orphans: [number, number];
  /** The reads dropped by `minLength`. */
  tooShort: number;
}

/**
 * Pairs reads by name, from two inputs in any order or from one that holds both mates. Pairs come
 * out in the order of their first mates, to two destinations or interleaved to one, all or none.
 *
 * @example Usage
 * ```ts
 * import { repairPairs } from "@seqs/bio/fastx";
 * import assert from "node:assert/strict";
 *
 * const reads = (...ids: string[]) => ids.map((id) => ({ id, sequence: "ACGT" }));
 * const [out, orphans] = [await Deno.makeTempFile(), await Deno.makeTempFile()];
 * const parts = [reads("a/1", "b/1", "c/1"), reads("c/2", "a/2")];
 * assert.equal((await repairPairs([out], parts, { orphans })).pairs, 2);
 * assert.equal(await Deno.readTextFile(orphans), ">b/1\nACGT\n");
 * ```
 */
export async function repairPairs(
  destinations: readonly Destination[],
  parts: readonly Records<FastxLike>[],
  options: RepairPairsOptions = {},
): Promise<RepairCounts> {
  const readers = parts.map(toReader);
  const sorts: ExternalSort[] = [];
  try {
    checkInteger("the number of parts", parts.length, 1, 2);
    checkInteger("the number of destinations", destinations.length, 1, 2);
    checkInteger("minLength", checkOptions(options).minLength ?? 0);
    const half = { ...options, maxMemory: Math.ceil(memoryBudget(options) / 2) };
    const [byName, byPlace] = [new ExternalSort(half), new ExternalSort(half)];
    sorts.push(byName, byPlace);
    const all = [...destinations];
    const add = (destination?: Destination): number =>
      destination === undefined ? -1 : all.push(destination) - 1;
    const orphans = add(options.orphans);
    const targets = {
      pairs: [0, destinations.length - 1],
      orphans: [orphans, options.orphans2 === undefined ? orphans : add(options.orphans2)],
    };
    return await writingAll(all, options, async (sinks) => {
      const counts: RepairCounts = { pairs: 0, orphans: [0, 0], tooShort: 0 };
      const naming = await gather(readers, byName, counts, options);
      const place = (entry: Entry, after: Entry, target: number): void => {
        if (target < 0) return;
        const at = byPlace.reserve(after.input * 2 ** 48 + after.ordinal, entry.text.length + 1);
        byPlace.bytes[at] = target;
        byPlace.bytes.set(entry.text, at + 1);
      };
      let names = 0;
      for (const sides of matchMates(await byName.sorted(), naming)) {
        const arePairs = sides[0].length === sides[1].length;
        if (arePairs) counts.pairs += sides[0].length;
        sides.forEach((entries, side) => {
          if (!arePairs) counts.orphans[side]! += entries.length;
          const target = targets[arePairs ? "pairs" : "orphans"][side]!;
          entries.forEach((entry, i) => place(entry, arePairs ? sides[0][i]! : entry, target));
        });
        if (byPlace.isFull) await byPlace.spill();
        if (++names % 4096 === 0) await breathe()?.then(() => options.signal?.throwIfAborted());
      }
      await byName.close();
      await deal(await byPlace.sorted(), sinks);
      return counts;
    });
  } finally {
    await Promise.all([...readers, ...sorts].map((held) => held.close()));
  }
}

/** Reads all inputs at once, since they may be pipes that one program fills. */
async function gather(
  readers: Reader<unknown>[],
  sort: ExternalSort,
  counts: RepairCounts,
  options: RepairPairsOptions,
): Promise<Naming> {
  const { minLength = 0, onWarning, signal } = options;
  const naming: Naming = { sources: readers.map(() => undefined), dots: true, onWarning };
  const format = fastxWriting(options);
  const slabs = new Slabs();
  const out = slabs.bytes();
  await Promise.all(readers.map((reader, input) => {
    const joiner = new PieceJoiner();
    const marks = readers.length > 1 ? "12"[input]! : "12";
    let ordinal = 0;
    return reader.drain(async (pieces) => {
      naming.sources[input] = pieces.origin.source;
      for (const batch of joiner.add(pieces)) {
        let i = 0;
        for (const text of textsOf(format, batch, out)) {
          naming.dots &&= endsInDotMark(batch, i, marks);
          if (batch.size(i) < minLength) counts.tooShort++;
          else addEntry(sort, batch, i, { input, ordinal: ordinal++, text });
          i++;
        }
      }
      if (sort.isFull) await sort.spill();
    }, signal);
  }));
  slabs.release();
  return naming;
}

function endsInDotMark(batch: Batch, index: number, marks: string): boolean {
  const name = nameAt(batch, index);
  return stemLength(name, true) < stemLength(name, false) &&
    marks.includes(String.fromCharCode(name.bytes[name.idEnd - 1]!));
}

/** Writes each item to the sink that its first byte names. All sinks are fed in step. */
async function deal(items: ItemCursor, sinks: ByteSink[]): Promise<void> {
  const buffers = sinks.map(() => new Uint8Array(SLAB_SIZE));
  const ends = sinks.map(() => 0);
  const flush = (): Promise<unknown> =>
    Promise.all(sinks.map((sink, i) => ends[i] && sink.write(buffers[i]!.subarray(0, ends[i]))))
      .then(() => ends.fill(0));
  while (items.next()) {
    const [i, text] = [items.bytes[items.start]!, items.bytes.subarray(items.start + 1, items.end)];
    if (ends[i]! + text.length > buffers[i]!.length) await flush();
    if (text.length > buffers[i]!.length) buffers[i] = new Uint8Array(text.length);
    buffers[i]!.set(text, ends[i]);
    ends[i]! += text.length;
  }
  await flush();
}
