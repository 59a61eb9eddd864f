/**
 * A mapped read is stored as its differences from the reference, called features (CRAM 3, section
 * 10.6). They give its CIGAR, and with the reference its bases.
 *
 * @module
 */

import { CONSUMES_QUERY, CONSUMES_REFERENCE, MAX_OPERATION_LENGTH, viewOf } from "../bam_layout.ts";
import { Damage } from "./cursor.ts";
import type { Series } from "./encoding.ts";
import type { Reference } from "./reference.ts";
import type { AllSeries } from "./series.ts";

/** The codes of CIGAR operations. */
export const [MATCH, INSERTION, DELETION, SKIP, SOFT_CLIP, HARD_CLIP, PAD] = [0, 1, 2, 3, 4, 5, 6];

/** The score of the other bases, when only some have one. samtools and htsjdk agree on it. */
const USUAL_SCORE = 30;
const N = 0x4e;
const WORD = 4;

/** Holds one read at a time. Its arrays are reused, so each has a count beside it. */
export class Alignment {
  letters: Uint8Array = new Uint8Array(1024);
  #letters = viewOf(this.letters);
  /** The scores that features gave, if `hasScores`. */
  scores: Uint8Array = new Uint8Array(1024);
  hasScores = false;
  /** As in BAM: `length << 4 | code`. */
  cigar: number[] = [];
  cigarCount = 0;
  /** How much of the reference it covers. */
  span = 0;
  /** Threes of a place in the read, one in its span, and a length that the reference fills. */
  #gaps: number[] = [];
  #gapCells = 0;
  /** Twos of a place within those gaps, and the code of the substitution there. */
  #swaps: number[] = [];
  #swapCells = 0;
  /** The place after the last substitution. */
  #swapped = 0;
  /** The reference, for copying by the word. */
  #bases: Uint8Array = new Uint8Array();
  #basesView = viewOf(this.#bases);
  #length = 0;
  /** How many bases the CIGAR has so far. */
  #done = 0;

  /** Whether `letters` has gaps that only the reference can fill. */
  get hasGaps(): boolean {
    return this.#gapCells > 0;
  }

  /** Reads the features of a read of `length` bases. */
  read(series: AllSeries, count: number, length: number): void {
    if (length + 2 * WORD > this.letters.length) {
      this.#letters = viewOf(this.letters = new Uint8Array(length + (length >> 2) + 2 * WORD));
    }
    // Old htsjdk gives a read without bases a length of 0, and features all the same.
    this.#length = length || Infinity;
    this.#done =
      this.#gapCells =
      this.#swapCells =
      this.#swapped =
      this.cigarCount =
      this.span =
        0;
    this.hasScores = false;
    for (let place = -1; count > 0; count--) {
      const code = series.FC.byte();
      place += series.FP.integer();
      if (code === 0x58) this.#swap(place, series.BS.byte() & 3);
      else if (code === 0x51 || code === 0x71) this.#readScores(series, code === 0x71, place);
      else {
        this.#matchUpTo(place);
        this.#readFeature(series, code, place);
      }
    }
    this.#matchUpTo(length || Math.max(this.#done, this.#swapped));
  }

  /** A substitution, the commonest feature, lies within a match and so does not end it. */
  #swap(place: number, code: number): void {
    if (place < this.#done || place < this.#swapped) throw outside();
    const swaps = this.#swaps, cell = this.#swapCells;
    swaps[cell] = place;
    swaps[cell + 1] = code;
    this.#swapCells = cell + 2;
    this.#swapped = place + 1;
  }

  #readFeature(series: AllSeries, code: number, place: number): void {
    switch (code) {
      case 0x53: // S
        return this.#addArray(SOFT_CLIP, series.SC);
      case 0x49: // I
        return this.#addArray(INSERTION, series.IN);
      case 0x62: // b
        return this.#addArray(MATCH, series.BB);
      case 0x69: // i
        this.letters[place] = series.BA.byte();
        return this.#add(INSERTION, 1);
      case 0x42: // B
        this.letters[place] = series.BA.byte();
        this.#add(MATCH, 1);
        return this.#readScores(series, false, place);
      case 0x44: // D
        return this.#add(DELETION, series.DL.integer());
      case 0x4e: // N
        return this.#add(SKIP, series.RS.integer());
      case 0x48: // H
        return this.#add(HARD_CLIP, series.HC.integer());
      case 0x50: // P
        return this.#add(PAD, series.PD.integer());
    }
    throw new Damage(`a record has a feature of the unknown kind ${code}`);
  }

  #readScores({ QQ, QS }: AllSeries, isArray: boolean, place: number): void {
    const count = isArray ? QQ.array() : (QS.run(1), 1);
    const { bytes, from } = isArray ? QQ : QS;
    if (place < 0 || place + count > this.#length) throw outside();
    if (this.#length === Infinity) return;
    if (!this.hasScores) {
      if (this.#length > this.scores.length) this.scores = new Uint8Array(this.letters.length);
      this.scores.fill(USUAL_SCORE, 0, this.#length);
      this.hasScores = true;
    }
    for (let i = 0; i < count; i++) this.scores[place + i] = bytes[from + i]!;
  }

  #matchUpTo(place: number): void {
    const done = this.#done;
    if (place < done || place < this.#swapped) throw outside();
    if (place === done) return;
    const gaps = this.#gaps, cell = this.#gapCells;
    gaps[cell] = done;
    gaps[cell + 1] = this.span;
    gaps[cell + 2] = place - done;
    this.#gapCells = cell + 3;
    this.#add(MATCH, place - done);
  }

  #addArray(code: number, series: Series): void {
    const count = series.array(), at = this.#done;
    this.#add(code, count);
    const { bytes, from } = series, { letters } = this;
    if (count > 32 && at + count <= letters.length) {
      letters.set(bytes.subarray(from, from + count), at);
    } else for (let i = 0; i < count; i++) letters[at + i] = bytes[from + i]!;
  }

  #add(code: number, length: number): void {
    if (length === 0) return;
    if (CONSUMES_QUERY >> code & 1 && (this.#done += length) > this.#length) throw outside();
    if (CONSUMES_REFERENCE >> code & 1) this.span += length;
    if (length < 0 || length > MAX_OPERATION_LENGTH) {
      throw new Damage(`a CIGAR operation has a length of ${length}`);
    }
    const { cigar } = this, last = this.cigarCount - 1;
    const joins = last >= 0 && (cigar[last]! & 15) === code &&
      (cigar[last]! >>> 4) + length <= MAX_OPERATION_LENGTH;
    if (joins) cigar[last] = cigar[last]! + (length << 4) | 0;
    else cigar[this.cigarCount++] = length << 4 | code;
  }

  /** Fills the gaps from a window that covers the read, which starts at the 0-based `start`. */
  fill(reference: Reference, start: number, substitutions: Uint8Array): void {
    const { letters } = this, gaps = this.#gaps, swaps = this.#swaps, { bases } = reference;
    if (bases !== this.#bases) this.#basesView = viewOf(this.#bases = bases);
    const into = this.#letters, source = this.#basesView, shift = start - reference.start;
    for (let cell = 0; cell < this.#gapCells; cell += 3) {
      let at = gaps[cell]!, from = shift + gaps[cell + 1]!;
      const end = at + gaps[cell + 2]!;
      if (from + end - at + WORD > bases.length) {
        while (at < end) letters[at++] = from < bases.length ? bases[from++]! : N;
        continue;
      }
      // The last word may pass the end, so what lies there is put back.
      const after = into.getInt32(end, true);
      for (; at < end; at += WORD, from += WORD) {
        into.setInt32(at, source.getInt32(from, true), true);
      }
      into.setInt32(end, after, true);
    }
    for (let cell = 0; cell < this.#swapCells; cell += 2) {
      const at = swaps[cell]!;
      letters[at] = substitutions[letters[at]! << 2 | swaps[cell + 1]!]!;
    }
  }
}

function outside(): Damage {
  return new Damage("a record has a feature outside its bases");
}
