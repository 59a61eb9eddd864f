import { breathe } from "../internal/breathe.ts";
import { checkOptions } from "../internal/errors.ts";
import { checkKnownOptions } from "../internal/known_options.ts";
import { SLAB_SIZE } from "../internal/slabs.ts";
import { ExternalSort, type SpillOptions } from "../io/external_sort.ts";
import { byLabel, labelEnd } from "../io/labels.ts";
import { checkOrder, claimedOrder, Labeller, OrderCheck } from "./_order.ts";
import { checkDeclared } from "./undeclared.ts";
import { BamBuilder } from "./bam_builder.ts";
import type { SamHeader } from "./header.ts";
import { type SamRecords, toSamReader } from "./operation.ts";
import { AlignmentReader, type SamReader } from "./reader.ts";

/**
 * An order of alignments.
 *
 * - `coordinate`: by contig as in the header, start, and forward strand first. Unplaced reads last.
 * - `queryname`: by name, with digits as numbers, so `r9` is before `r10`. First mates first.
 * - `queryname:lexicographical`: the same but byte by byte, so `r10` is before `r9`.
 */
export type SamOrder = "coordinate" | "queryname" | "queryname:lexicographical";

/** Options for everything that deals in the order of alignments. */
export interface SamOrderOptions {
  /** Default: `coordinate`, or for records that are already sorted, what their header says. */
  order?: SamOrder;
  /** A tag whose value counts before `order` does. Records without it come first. */
  tag?: string;
  /** Stops the work. */
  signal?: AbortSignal;
}

/** Options for {@linkcode sortSam}. */
export interface SortSamOptions extends SamOrderOptions, SpillOptions {
  /** Default: the reader's, or the first record's. Plain objects need one to name contigs. */
  header?: SamHeader;
}

export const SORT_SAM_OPTIONS = ["header", "maxMemory", "order", "tag", "tempFolder"] as const;

/**
 * Returns alignments in order, under a header that says so. Equal ones stay as they came. What
 * outgrows `maxMemory` waits in a temporary file.
 *
 * @example Usage
 * ```ts
 * import { sortSam } from "@seqs/bio/sam";
 * import assert from "node:assert/strict";
 *
 * const sorted = sortSam([{ id: "r10" }, { id: "r9" }], { order: "queryname" });
 * assert.equal((await sorted.header()).sortOrder, "queryname");
 * assert.deepEqual(await Array.fromAsync(sorted, (record) => record.id), ["r9", "r10"]);
 * ```
 */
export function sortSam(records: SamRecords, options: SortSamOptions = {}): SamReader {
  checkOrder(checkKnownOptions(options, SORT_SAM_OPTIONS, { by: "order", sortOrder: "order" }));
  const labeller = new Labeller(options.order ?? "coordinate", options.tag);
  const sort = new ExternalSort(options, byLabel);
  const upstream = toSamReader(records, options.header);
  return new AlignmentReader(async function* () {
    const header = labeller.claim(await upstream.header());
    yield header;
    try {
      await upstream.drain(async (batch) => {
        if (labeller.order === "coordinate") checkDeclared(batch, "sort by coordinate");
        const { bytes, offsets, length } = batch;
        for (let i = 0; i < length; i++) {
          labeller.addTo(sort, bytes, offsets[i]!);
          if (sort.isFull) await sort.spill();
        }
      }, options.signal);
      const builder = new BamBuilder();
      for (const items = await sort.sorted(); items.next();) {
        builder.copy(items.bytes, labelEnd(items.bytes, items.start));
        if (builder.size < SLAB_SIZE / 2) continue;
        yield builder.take(header);
        await breathe();
        options.signal?.throwIfAborted();
      }
      yield builder.take(header);
    } finally {
      await sort.close();
    }
  }, upstream);
}

/** Options for {@linkcode checkSamOrder}. */
export interface CheckSamOrderOptions extends SamOrderOptions {
  /** What to call the input in an error. */
  name?: string;
}

/**
 * Reads all the alignments, and returns their order and number. The first that is out of order is
 * a `ParseError` with the code `unsorted`. Strands at one position, and the records of one name,
 * may come in any order.
 *
 * @example Usage
 * ```ts
 * import { checkSamOrder, readSam } from "@seqs/bio/sam";
 * import assert from "node:assert/strict";
 *
 * assert.equal((await checkSamOrder(readSam("examples/aligned.bam"))).order, "coordinate");
 * await assert.rejects(checkSamOrder([{ id: "b" }, { id: "a" }], { order: "queryname" }));
 * ```
 */
export async function checkSamOrder(
  records: SamRecords,
  options: CheckSamOrderOptions = {},
): Promise<{ order: SamOrder; records: number }> {
  checkOrder(checkOptions(options));
  const reader = toSamReader(records);
  const header = await reader.header();
  const check = new OrderCheck(options.order ?? claimedOrder(header), options.tag);
  check.source = options.name;
  await reader.drain((batch) => {
    if (check.order === "coordinate") checkDeclared(batch, "check coordinate order");
    const { bytes, offsets, length } = batch;
    for (let i = 0; i < length; i++) check.step(bytes, offsets[i]!, header);
  }, options.signal);
  return { order: check.order, records: check.count };
}
