import {
  checkChoice,
  checkInteger,
  describeByte,
  type ParseError,
  quote,
} from "../internal/errors.ts";
import { checkKnownOptions } from "../internal/known_options.ts";
import { QUALITY_END, SEQUENCE, SEQUENCE_END, STRIDE, WIDTH } from "../internal/slots.ts";
import type { Batch } from "../io/batch.ts";
import type { SequenceReader } from "../io/reader.ts";
import type { Records } from "../io/records.ts";
import { wholeRecords } from "../io/whole_records.ts";
import { BASES } from "../sequence/complement.ts";
import { GAPS } from "../sequence/sequence.ts";
import { backTranscribe, transcribe } from "../sequence/transcribe.ts";
import { dropDescriptions, renamed, renamerOf, watchNames } from "./_header_edits.ts";
import { LetterMap, MARK, refuseColorSpace } from "./_letters.ts";
import { type Batches, operation } from "./operation.ts";
import type { FastxLike, RecordOf } from "./record.ts";

/** Options for {@linkcode edit}. They take effect in the order listed. */
export interface EditOptions {
  /** Removes `-` and `.`, or the characters given, with their qualities. */
  removeGaps?: boolean | string;
  /** Removes every `*`, or with `"trailing"` those at the end of a record, which is then held whole. */
  removeStops?: boolean | "trailing";
  /** Writes T for U, or U for T. A record that is not nucleotides is a `ParseError`. */
  to?: "dna" | "rna";
  /** Puts all letters in this case. */
  letterCase?: "upper" | "lower";
  /** What to replace in each header, which is taken whole, without its `>` or `@`. */
  pattern?: RegExp;
  /** What `pattern` becomes. It may have `$1` as in `String.replace`, and `{n}` and `{mate}`. */
  replacement?: string;
  /**
   * The new ID: a text with `{id}`, `{description}`, `{n}` or `{mate}` in it, or a function of
   * them. `n` counts records, or pairs, from 1, and `{n:4}` pads it with zeros. `mate` is 1 or 2.
   */
  rename?:
    | string
    | ((record: { id: string; description: string; n: number; mate: number }) => string);
  /** Cuts each header after its ID. */
  dropDescription?: boolean;
  /** The bases in a line when FASTA is written, or 0 for no wrapping. */
  lineWidth?: number;
  /** Called if the new names of the first pair no longer show that they are mates. */
  onWarning?: (warning: ParseError) => void;
}

const OPTIONS = [
  "dropDescription",
  "letterCase",
  "lineWidth",
  "pattern",
  "removeGaps",
  "removeStops",
  "rename",
  "replacement",
  "to",
] as const;

/**
 * Changes the letters, headers or line width of records. All else stays as it was, and no record
 * is dropped, even if nothing is left of its sequence.
 *
 * @example Usage
 * ```ts
 * import { edit } from "@seqs/bio/fastx";
 * import assert from "node:assert/strict";
 *
 * const aligned = [{ id: "NODE_7", description: "cov=9", sequence: "ac--gT" }];
 * const edited = edit(aligned, { removeGaps: true, letterCase: "upper", rename: "contig_{n:2}" });
 * assert.deepEqual(await Array.fromAsync(edited), [
 *   { id: "contig_01", description: "cov=9", sequence: "ACGT" },
 * ]);
 * ```
 */
export function edit<T extends FastxLike>(
  records: Records<T>,
  options: EditOptions,
): SequenceReader<RecordOf<T>> {
  const { removeStops, dropDescription, lineWidth } = checkKnownOptions(options, OPTIONS);
  const editLetters = letterEditor(options);
  const rename = renamerOf(options);
  if (lineWidth !== undefined) checkInteger("lineWidth", lineWidth, 0, 2 ** 31 - 1);
  return operation(records, async function* (batches, slabs, mates) {
    if (removeStops === "trailing") batches = wholeRecords(batches);
    if (editLetters) batches = shortening(batches, editLetters);
    if (rename) batches = renamed(batches, slabs, mates, rename);
    if (rename && mates > 1) batches = watchNames(batches, options);
    for await (const batch of batches) {
      if (dropDescription) dropDescriptions(batch);
      if (lineWidth !== undefined && batch.format === "fasta") {
        for (let i = 0; i < batch.length; i++) batch.offsets[i * STRIDE + WIDTH] = lineWidth;
      }
      yield batch;
    }
  });
}

type RecordEditor = (batch: Batch, index: number) => void;

const STOP = 0x2a;

function letterEditor(options: EditOptions): RecordEditor | undefined {
  const { removeGaps, removeStops, to, letterCase } = options;
  if (to !== undefined) checkChoice("to", to, ["dna", "rna"]);
  if (letterCase !== undefined) checkChoice("letterCase", letterCase, ["upper", "lower"]);
  if (typeof removeStops === "string") checkChoice("removeStops", removeStops, ["trailing"]);
  const gaps = removeGaps === true ? GAPS : removeGaps || "";
  if (typeof gaps !== "string" || removeGaps === "" || /[^!-~]/.test(gaps)) {
    throw new TypeError(`Cannot use removeGaps: got ${quote(`${gaps}`)}, expected such as "-.~"`);
  }
  const removed = gaps + (removeStops === true ? "*" : "");
  if (!removed && !removeStops && !to && !letterCase) return;

  const isRemoved = new Uint8Array(256);
  for (const letter of removed) isRemoved[letter.charCodeAt(0) | MARK] = 1;
  const letters = new LetterMap((letter) => {
    const isForeign = /[A-Z\d]/i.test(letter) && !BASES.includes(letter.toUpperCase());
    if (removed.includes(letter) || (to && isForeign)) return;
    if (to) letter = to === "rna" ? transcribe(letter) : backTranscribe(letter);
    if (!letterCase) return letter;
    return letterCase === "upper" ? letter.toUpperCase() : letter.toLowerCase();
  });
  return (batch, i) => {
    if (removed) refuseColorSpace(batch, i, "remove letters from");
    if (letters.apply(batch.bytes, batch.at(i, SEQUENCE), batch.at(i, SEQUENCE_END))) {
      removeMarked(batch, i, isRemoved);
    }
    if (removeStops !== "trailing") return;
    shorten(batch, i, batch.sequence(i).findLastIndex((byte) => byte !== STOP) + 1);
  };
}

/** Closes up over marked letters and their qualities. One that is not to be removed is no base. */
function removeMarked(batch: Batch, index: number, isRemoved: Uint8Array): void {
  const bases = batch.sequence(index);
  const qualities = batch.format === "fastq" ? batch.quality(index) : undefined;
  let kept = 0;
  for (let at = 0; at < bases.length; at++) {
    const byte = bases[at]!;
    if (byte < MARK) {
      if (qualities) qualities[kept] = qualities[at]!;
      bases[kept++] = byte;
    } else if (!isRemoved[byte]) {
      const reason = `Cannot swap T and U in record ${quote(batch.id(index))}: it has ` +
        `${describeByte(byte - MARK)}, so it is not DNA or RNA`;
      throw batch.error(index, "not-nucleotides", reason);
    }
  }
  shorten(batch, index, kept);
}

function shorten(batch: Batch, index: number, length: number): void {
  const lost = batch.size(index) - length;
  batch.offsets[index * STRIDE + SEQUENCE_END]! -= lost;
  if (batch.format === "fastq") batch.offsets[index * STRIDE + QUALITY_END]! -= lost;
}

/** Edits each record, and keeps true what the pieces of a long one say of the bases before them. */
async function* shortening(batches: Batches, editRecord: RecordEditor): Batches {
  let sent = 0;
  for await (const batch of batches) {
    for (let i = 0; i < batch.length; i++) editRecord(batch, i);
    batch.start = batch.start > 0 ? sent : 0;
    if (batch.unfinished) sent = batch.recordLength(batch.length - 1);
    // A record starts with the first piece that has bases left, or with its last.
    const ready = batch.unfinished && sent === 0 ? batch.slice(0, batch.finished) : batch;
    if (ready.length > 0) yield ready;
  }
}
