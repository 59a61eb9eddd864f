import { quote } from "../internal/errors.ts";
import { checkKnownOptions } from "../internal/known_options.ts";
import { kernelsOf } from "../internal/kernels.ts";
import { SLAB_SIZE, type Slabs } from "../internal/slabs.ts";
import * as slot from "../internal/slots.ts";
import { decodeText } from "../internal/text.ts";
import { reverseComplement, reverseQualities } from "../internal/twins/strands.ts";
import { type Batch, BATCH_CAPACITY } from "../io/batch.ts";
import type { SequenceReader } from "../io/reader.ts";
import type { Records } from "../io/records.ts";
import { RecordBuffer } from "../io/whole_records.ts";
import { BASES, PAIRS } from "../sequence/complement.ts";
import { operation } from "./operation.ts";
import type { FastxLike, FastxRecord, RecordOf } from "./record.ts";

const kernels = /* @__PURE__ */ kernelsOf({ reverseComplement, reverseQualities });

const { SAW_NON_BASE, SAW_T, SAW_U } = slot;

/** Options for {@linkcode revcomp}. */
export interface RevcompOptions {
  /**
   * Whether A pairs with U rather than T. By default it does in a record that has U and no T, and
   * a record with neither is taken to be like the one before.
   */
  rna?: boolean;
}

/**
 * Returns the other strand of each record, with its qualities reversed. IUPAC codes are understood
 * and case is kept. Protein and colour space are a `ParseError`.
 *
 * @example Usage
 * ```ts
 * import { revcomp } from "@seqs/bio/fastx";
 * import assert from "node:assert/strict";
 *
 * const [read] = await Array.fromAsync(revcomp([{ id: "r1", sequence: "AAc", quality: "I5#" }]));
 * assert.deepEqual([read?.sequence, read?.quality], ["gTT", "#5I"]);
 * ```
 */
export function revcomp<T extends FastxLike>(
  records: Records<T>,
  options: RevcompOptions = {},
): SequenceReader<RecordOf<T>> {
  const { rna } = checkKnownOptions(options, ["rna"]);
  return operation(records, async function* (batches, slabs) {
    const turner = new StrandTurner(slabs, rna);
    for await (const batch of batches) {
      for (const turned of turner.turn(batch)) yield turned;
    }
  });
}

/** Each piece of a long record is turned as it comes, and the pieces go out last first. */
class StrandTurner {
  #table: Uint8Array;
  #flags: Uint8Array;
  #slabs: Slabs;
  #forced: boolean | undefined;
  #isRna = false;
  #held = new RecordBuffer();
  #pieceEnds: number[] = [];
  #heldFlags = 0;
  #out: { bytes: Uint8Array; offsets: Int32Array } | undefined;

  constructor(slabs: Slabs, rna: boolean | undefined) {
    this.#slabs = slabs;
    this.#forced = rna;
    this.#flags = slabs.bytes(BATCH_CAPACITY);
    this.#table = slabs.bytes(32);
    for (let letter = 0; letter < 32; letter++) {
      const base = String.fromCharCode(64 + letter);
      const pair = PAIRS[BASES.indexOf(base)];
      const saw = base === "T" ? SAW_T : base === "U" ? SAW_U : 0;
      this.#table[letter] = pair ? pair.charCodeAt(0) & 31 | saw : letter | SAW_NON_BASE;
    }
  }

  *turn(batch: Batch<FastxRecord>): Generator<Batch<FastxRecord>> {
    const { bytes, offsets, length, finished } = batch;
    const flags = this.#flags;
    kernels.reverseComplement(bytes, offsets, length, this.#table, flags);
    if (batch.format === "fastq") kernels.reverseQualities(bytes, offsets, length);

    const first = batch.start > 0 ? 1 : 0;
    if (first) this.#hold(batch, 0);
    if (first && finished > 0) yield* this.#release(batch);
    const end = this.#finishWhole(batch, first);
    if (end > first) yield batch.slice(first, end);
    if (end < finished) throw notNucleotides(batch, end);
    if (batch.unfinished && length > first) this.#hold(batch, length - 1);
  }

  /** Settles T or U in each record up to one that is unfinished or no nucleotides, which it returns. */
  #finishWhole(batch: Batch, from: number): number {
    const flags = this.#flags, { finished } = batch;
    for (; from < finished && !(flags[from]! & SAW_NON_BASE); from++) {
      if (this.#decideRna(flags[from]!)) toRna(batch.sequence(from));
    }
    return from;
  }

  #decideRna(flags: number): boolean {
    if (flags & (SAW_T | SAW_U)) this.#isRna = !(flags & SAW_T);
    return this.#forced ?? this.#isRna;
  }

  #hold(batch: Batch, index: number): void {
    if (this.#flags[index]! & SAW_NON_BASE) throw notNucleotides(batch, index);
    this.#heldFlags |= this.#flags[index]!;
    this.#held.add(batch, index, slot.SEQUENCE);
    if (batch.size(index) > 0) this.#pieceEnds.push(this.#held.length);
  }

  /** Yields the held record. `last` has its header and its line width. */
  *#release(last: Batch<FastxRecord>): Generator<Batch<FastxRecord>> {
    const isRna = this.#decideRna(this.#heldFlags);
    const header = last.header(0);
    const out = this.#out ??= {
      bytes: this.#slabs.bytes(),
      offsets: this.#slabs.integers(slot.STRIDE),
    };
    for (let start = 0; this.#pieceEnds.length > 0;) {
      const end = this.#pieceEnds.pop()!;
      const bases = this.#held.bytes.subarray(this.#pieceEnds.at(-1) ?? 0, end);
      const size = header.length + bases.length;
      const bytes = size > SLAB_SIZE ? new Uint8Array(size) : out.bytes;
      bytes.set(header);
      bytes.set(bases, header.length);
      if (isRna) toRna(bytes.subarray(header.length, size));
      const piece = last.rehoused(0, bytes, out.offsets, size);
      yield Object.assign(piece, { start, unfinished: this.#pieceEnds.length > 0 });
      start += bases.length;
    }
    this.#held.length = this.#heldFlags = 0;
  }
}

/** The kernel writes T for every A. */
function toRna(bases: Uint8Array): void {
  for (let i = 0; i < bases.length; i++) if ((bases[i]! | 32) === 0x74) bases[i]!++;
}

function notNucleotides(batch: Batch, index: number): Error {
  const other = new RegExp(`(?![${BASES}])[A-Z\\d]`, "i");
  const found = other.exec(decodeText(batch.sequence(index)))![0];
  const reason = `Cannot complement record ${
    quote(batch.id(index))
  }: it has "${found}", so it is not DNA or RNA`;
  return batch.error(index, "not-nucleotides", reason);
}
