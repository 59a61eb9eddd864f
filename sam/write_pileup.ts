/** Pileup as the text of `samtools mpileup`. */

import type { IndexedFasta } from "../fasta/indexed_fasta.ts";
import { LF } from "../internal/ascii.ts";
import { ParseError, quote } from "../internal/errors.ts";
import type { Destination } from "../io/destination.ts";
import { committing, openOutput, type WriteOptions } from "../io/output.ts";
import type { SeekableSource } from "../io/random_access.ts";
import type { Contig } from "../region/contig.ts";
import { DELETION } from "./_counter.ts";
import type { PiledRead } from "./_piled_read.ts";
import { RowWriter } from "./_row_writer.ts";
import { BASES, MAPPING_QUALITY } from "./bam_layout.ts";
import { PILE_WINDOW, type PileupOptions, pilingSweep } from "./pileup.ts";
import type { SortedAlignments } from "./sweep.ts";

/** Options for {@linkcode writePileup}. */
export interface WritePileupOptions extends PileupOptions, WriteOptions {
  /** The FASTA that the reads were aligned to. With it, a base that matches is `.` or `,`. */
  reference?: SeekableSource | IndexedFasta;
  /** Whether to add a column of mapping qualities for each input. */
  mappingQualities?: boolean;
}

const [TAB, STAR, CARET, DOLLAR, PLUS, MINUS, N] = [9, 42, 94, 36, 43, 45, 78];
const LOWER = 32;

/**
 * Writes a row for each 1-based position: contig, position, reference base, and for each input the
 * number of reads, their bases and their qualities.
 *
 * @example Usage
 * ```ts
 * import { readSam, writePileup } from "@seqs/bio/sam";
 * import assert from "node:assert/strict";
 *
 * const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>();
 * const text = new Response(readable).text();
 * await writePileup(writable, readSam("examples/aligned.bam"), { regions: "chr1:13-13" });
 * assert.deepEqual((await text).split("\t").slice(0, 5), ["chr1", "13", "N", "1", "^]A"]);
 * ```
 */
export async function writePileup(
  destination: Destination,
  inputs: SortedAlignments,
  options: WritePileupOptions = {},
): Promise<void> {
  const sweep = pilingSweep(inputs, options);
  const { reference: given, signal, mappingQualities } = options;
  let fasta: IndexedFasta | undefined;
  try {
    if (given !== undefined) {
      const { IndexedFasta } = await import("../fasta/indexed_fasta.ts");
      fasta = given instanceof IndexedFasta ? given : await IndexedFasta.open(given, { signal });
    }
    const reference = fasta && new ReferenceWindow(fasta);
    const rows = new RowWriter();
    const sink = await openOutput(destination, options);
    await committing(sink, async () => {
      for await (const { contig, start, end, origin } of sweep.stretches(PILE_WINDOW)) {
        // A deletion shows the bases that it lacks, and ends no later than its read.
        const reach = origin < 0 ? 0 : Math.max(...sweep.layers.map((pile) => pile.reach));
        for (let position = start; position < end; position++) {
          const needed = Math.max(reach, position + 1);
          if (reference?.lacks(contig, needed)) await reference.load(contig, position, needed);
          rows.begin(contig.name, position + 1, 1);
          rows.byte(TAB);
          rows.byte(reference?.at(position) ?? N);
          for (const pile of sweep.layers) {
            const reads = origin < 0 ? [] : pile.column(position);
            addBases(rows, reads, position, reference);
            addScores(rows, reads, (read) => read.quality);
            if (mappingQualities) addScores(rows, reads, (read) => read.bytes[MAPPING_QUALITY]!);
          }
          rows.byte(LF);
          if (rows.isFull) await rows.flush(sink);
        }
      }
      await rows.flush(sink);
    });
  } finally {
    await sweep.close();
    if (fasta !== given) await fasta?.close();
  }
}

/** The part of the reference that the columns are in. Positions are 0-based, and only go up. */
class ReferenceWindow {
  #fasta: IndexedFasta;
  #contig: Contig | undefined;
  #start = 0;
  #bases: Uint8Array = new Uint8Array();

  constructor(fasta: IndexedFasta) {
    this.#fasta = fasta;
  }

  lacks(contig: Contig, end: number): boolean {
    return contig !== this.#contig ||
      Math.min(end, contig.length) > this.#start + this.#bases.length;
  }

  async load(contig: Contig, start: number, end: number): Promise<void> {
    const { name, length } = this.#contig = contig;
    const found = this.#fasta.dictionary.get(name)?.length;
    if (found !== length) {
      const how = found === undefined ? "is not in it" : `has ${found} bases, expected ${length}`;
      const reason = `Cannot use the reference: the contig ${quote(name)} ${how}`;
      throw new ParseError("wrong-reference", reason);
    }
    this.#start = start = Math.min(start, length);
    end = Math.min(end + Math.max(end - start, 1 << 16), length);
    this.#bases = await this.#fasta.bytes({ contig: name, start, end });
  }

  /** A read may hang over the end, where the reference is N. */
  at(position: number): number {
    return this.#bases[position - this.#start] ?? N;
  }
}

/** The forward strand is in upper case, and the reverse in lower. */
function addBases(
  rows: RowWriter,
  reads: PiledRead[],
  position: number,
  reference: ReferenceWindow | undefined,
): void {
  rows.reserve(32);
  rows.cell(reads.length);
  rows.byte(TAB);
  if (reads.length === 0) rows.byte(STAR);
  const expected = reference ? reference.at(position) & ~LOWER : 0;
  for (const read of reads) {
    const { isReverse } = read;
    const strand = isReverse ? LOWER : 0;
    rows.reserve(32);
    if (position === read.start) {
      rows.byte(CARET);
      rows.byte(printable(read.bytes[MAPPING_QUALITY]!));
    }
    if (read.hasBase) {
      const code = read.baseAt(read.offset);
      const letter = BASES.charCodeAt(code);
      rows.byte(code === 0 || letter === expected ? ".,".charCodeAt(+isReverse) : letter | strand);
    } else rows.byte(read.code === DELETION ? STAR : "><".charCodeAt(+isReverse));
    const indel = read.indelAfter(position);
    if (indel) {
      const { insertion, deletion } = indel;
      rows.reserve(insertion.length + deletion + 64);
      if (insertion) {
        rows.byte(PLUS);
        rows.integer(insertion.length);
        for (let i = 0; i < insertion.length; i++) rows.byte(insertion.charCodeAt(i) | strand);
      }
      if (deletion) {
        rows.byte(MINUS);
        rows.integer(deletion);
        for (let i = 1; i <= deletion; i++) {
          rows.byte((reference?.at(position + i) ?? N) & ~LOWER | strand);
        }
      }
    }
    if (position === read.end - 1) rows.byte(DOLLAR);
  }
}

function addScores(rows: RowWriter, reads: PiledRead[], score: (read: PiledRead) => number): void {
  rows.reserve(reads.length + 3);
  rows.byte(TAB);
  if (reads.length === 0) rows.byte(STAR);
  for (const read of reads) rows.byte(printable(score(read)));
}

function printable(score: number): number {
  return Math.min(score, 93) + 33;
}
