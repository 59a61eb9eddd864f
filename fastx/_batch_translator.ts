import { ParseError, quote } from "../internal/errors.ts";
import type { Slabs } from "../internal/slabs.ts";
import { SEQUENCE, SEQUENCE_END, STRIDE } from "../internal/slots.ts";
import type { Batch } from "../io/batch.ts";
import type { Fault, Frame, Translator } from "../sequence/translator.ts";
import { codonShortcut } from "./_codon_shortcut.ts";
import type { FastxRecord } from "./record.ts";

/** Counts the records that end in part of a codon, and remembers the first. */
class PartialCodons {
  count = 0;
  #first: ParseError;

  constructor(batch: Batch, index: number) {
    this.#first = batch.error(index, "partial-codon", "");
  }

  warning(): ParseError {
    const { code, recordId } = this.#first;
    const others = this.count > 1 ? ` and ${this.count - 1} more` : "";
    const reason = `Left out the bases after the last whole codon of record ${quote(recordId!)}`;
    return new ParseError(code, reason + others, this.#first);
  }
}

/** Writes each protein over its bases. A codon may lie across the pieces of a long record. */
export class BatchTranslator {
  partial: PartialCodons | undefined;
  #translator: Translator;
  /** The bases at the end of the last piece that made no whole codon. */
  #carried: number[] = [];
  /** Those bases and the next piece. */
  #joined: Uint8Array;

  constructor(translator: Translator, slabs: Slabs) {
    this.#translator = translator;
    this.#joined = slabs.bytes();
    translator.shortcut = codonShortcut(translator, slabs);
  }

  *translate(
    batch: Batch<FastxRecord>,
    frameOf: (index: number) => Frame,
    mates: number,
  ): Generator<Batch<FastxRecord>> {
    const { bytes, offsets, length, finished } = batch;
    for (let i = 0; i < length; i++) {
      const frame = frameOf(i);
      const isPiece = i === finished || (i === 0 && batch.start > 0);
      const end = isPiece
        ? this.#rewritePiece(batch, i, frame)
        : this.#translator.rewrite(bytes, batch.at(i, SEQUENCE), batch.at(i, SEQUENCE_END), frame);
      if (typeof end !== "number") {
        batch.start = codonsIn(batch.start, frameOf(0));
        yield batch.slice(0, i - i % mates);
        throw batch.error(
          i,
          end.code,
          `Cannot translate record ${quote(batch.id(i))}: ${end.reason}`,
        );
      }
      if (i < finished && (batch.recordLength(i) - Math.abs(frame) + 1) % 3 > 0) {
        (this.partial ??= new PartialCodons(batch, i)).count++;
      }
      offsets[i * STRIDE + SEQUENCE_END] = end;
    }
    batch.start = codonsIn(batch.start, frameOf(0));
    // A piece with `start` 0 opens a record, so none may go out before the first residue.
    yield batch.unfinished && batch.recordLength(finished) === 0 ? batch.slice(0, finished) : batch;
  }

  #rewritePiece(batch: Batch, index: number, frame: Frame): number | Fault {
    const before = index === 0 ? batch.start : 0;
    const carried = before > 0 ? this.#carried : [];
    const skipped = Math.max(frame - 1 - before, 0);
    const piece = batch.sequence(index);
    if (this.#joined.length < piece.length + 2) this.#joined = new Uint8Array(piece.length * 2 + 2);
    const joined = this.#joined.subarray(0, carried.length + piece.length);
    joined.set(carried);
    joined.set(piece, carried.length);
    this.#carried = [...joined.subarray(joined.length - Math.max(joined.length - skipped, 0) % 3)];
    const [from, origin] = [skipped + 1 as Frame, before - carried.length];
    const size = this.#translator.rewrite(joined, 0, joined.length, from, origin);
    if (typeof size !== "number") return size;
    piece.set(joined.subarray(0, size));
    return batch.at(index, SEQUENCE) + size;
  }
}

/** How many whole codons a forward frame has in a record's first `bases`. */
function codonsIn(bases: number, frame: Frame): number {
  return bases && Math.floor(Math.max(bases - frame + 1, 0) / 3);
}
