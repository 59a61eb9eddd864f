/** The reads over each position of the reference. */

import { checkInteger } from "../internal/errors.ts";
import { DELETION } from "./_counter.ts";
import { Pile } from "./_pile.ts";
import * as bam from "./bam_layout.ts";
import { SAM_FLAGS } from "./flags.ts";
import { recordOf, type SamRecord } from "./record.ts";
import {
  type CoverageOptions,
  type PositionOptions,
  type SortedAlignments,
  Sweep,
} from "./sweep.ts";

/** Options for {@linkcode pileup}. The defaults are those of `samtools mpileup -B -d 0`. */
export interface PileupOptions extends CoverageOptions, PositionOptions {
  /** The least `quality` of a read in a column. Default: 13. */
  minBaseQuality?: number;
  /** Whether paired reads count although they are in no proper pair. */
  countOrphans?: boolean;
  /**
   * Whether, where the mates of a proper pair overlap, one base gets a quality of 0. The other gets
   * the sum of both if they agree, and 80% of its own, the higher, if not. Default: true.
   */
  countOverlapsOnce?: boolean;
}

/** What one read has at a position. */
export interface PileupRead {
  /** The alignment as it was read, and the same object in each of its columns. */
  record: SamRecord;
  /** The 0-based index of its input. */
  input: number;
  /** Whether it has a base here, a deletion (`D`) or a skip (`N`). */
  kind: "base" | "deletion" | "skip";
  /** The base, if it has one. */
  base: string | undefined;
  /** The base's 0-based offset in the record's sequence. */
  offset: number | undefined;
  /** The score of the base, or in a gap of the next. 255 if the read has none, 0 if it has no bases. */
  quality: number;
  /** The bases inserted between this position and the next, with `*` for padding. */
  insertion: string;
  /** The length of the deletion that starts at the next position, or 0. */
  deletion: number;
}

/** The reads over one position. */
export interface PileupColumn {
  /** The contig's name. */
  contig: string;
  /** The 0-based position. */
  position: number;
  /** The reads that count, input by input, and in the order of each. */
  reads: PileupRead[];
}

/** Narrow, because every read of a window is held. */
export const PILE_WINDOW = 64;

export function pilingSweep(inputs: SortedAlignments, options: PileupOptions): Sweep<Pile> {
  const least = checkInteger("minBaseQuality", options.minBaseQuality ?? 13, 0, 255);
  const isNoOrphan = (bytes: Uint8Array, at: number): boolean =>
    (bytes[at + bam.FLAG]! & (SAM_FLAGS.paired | SAM_FLAGS.properPair)) !== SAM_FLAGS.paired;
  const makePile = (): Pile => new Pile(least, options.countOverlapsOnce ?? true);
  return new Sweep(inputs, options, makePile, options.countOrphans ? undefined : isNoOrphan);
}

/**
 * Streams the reads over each position. Columns are yours to keep, and none is cut short however
 * deep it is. A record that is out of order is a `ParseError`.
 *
 * @example Usage
 * ```ts
 * import { pileup, readSam } from "@seqs/bio/sam";
 * import assert from "node:assert/strict";
 *
 * for await (const column of pileup(readSam("examples/aligned.bam"), { regions: "chr1:45-45" })) {
 *   assert.equal(column.position, 44);
 *   assert.deepEqual(column.reads.map((read) => read.offset), [32, 0]);
 * }
 * ```
 */
export function pileup(
  inputs: SortedAlignments,
  options: PileupOptions = {},
): AsyncGenerator<PileupColumn, void> {
  return columnsOf(pilingSweep(inputs, options));
}

async function* columnsOf(sweep: Sweep<Pile>): AsyncGenerator<PileupColumn, void> {
  let headers;
  for await (const { contig, start, end, origin } of sweep.stretches(PILE_WINDOW)) {
    headers ??= await sweep.headers();
    for (let position = start; position < end; position++) {
      const reads: PileupRead[] = [];
      for (let input = 0; origin >= 0 && input < headers.length; input++) {
        for (const read of sweep.layers[input]!.column(position)) {
          const { hasBase, offset, quality } = read;
          const indel = read.indelAfter(position);
          reads.push({
            record: read.record ??= recordOf(read.bytes, headers[input]!),
            input,
            kind: hasBase ? "base" : read.code === DELETION ? "deletion" : "skip",
            base: hasBase ? bam.BASES[read.baseAt(offset)] : undefined,
            offset: hasBase ? offset : undefined,
            quality,
            insertion: indel?.insertion ?? "",
            deletion: indel?.deletion ?? 0,
          });
        }
      }
      yield { contig: contig.name, position, reads };
    }
  }
}
