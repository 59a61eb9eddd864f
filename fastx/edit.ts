import { checkChoice, checkInteger, quote } from "../internal/errors.ts";
import { QUALITY_END, SEQUENCE, SEQUENCE_END, STRIDE, WIDTH } from "../internal/slots.ts";
import type { Batch } from "../io/batch.ts";
import type { SequenceReader } from "../io/reader.ts";
import type { Records } from "../io/records.ts";
import { wholeRecords } from "../io/whole_records.ts";
import { BASES } from "../sequence/complement.ts";
import { dropDescriptions, renamed, renamerOf } from "./_header_edits.ts";
import { letterTable, mapLetters, refuseColorSpace, squeezeLetters } from "./_letters.ts";
import { type Batches, operation } from "./operation.ts";
import type { FastxLike, RecordOf } from "./record.ts";

/** Options for {@linkcode edit}. They take effect in the order listed. */
export interface EditOptions {
  /** Removes `-` and `.`, or the characters given, with their qualities. */
  removeGaps?: boolean | string;
  /** Removes every `*`, or with `"final"` only one that ends its record. */
  removeStops?: boolean | "final";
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
}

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
  const { removeStops, dropDescription, lineWidth } = options;
  const editLetters = letterEditor(options);
  const rename = renamerOf(options);
  if (lineWidth !== undefined) checkInteger("lineWidth", lineWidth, 0, 2 ** 31 - 1);
  return operation(records, async function* (batches, slabs, mates) {
    if (removeStops === "final") batches = wholeRecords(batches);
    if (editLetters) batches = shortening(batches, editLetters);
    if (rename) batches = renamed(batches, slabs, mates, rename);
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

const SWAPS = { dna: { U: "T", u: "t" }, rna: { T: "U", t: "u" } };

function letterEditor(options: EditOptions): RecordEditor | undefined {
  const { removeGaps, removeStops, to, letterCase } = options;
  if (to !== undefined) checkChoice("to", to, ["dna", "rna"]);
  if (letterCase !== undefined) checkChoice("letterCase", letterCase, ["upper", "lower"]);
  if (typeof removeStops === "string") checkChoice("removeStops", removeStops, ["final"]);
  const gaps = removeGaps === true ? "-." : removeGaps || "";
  if (typeof gaps !== "string" || /[^!-~]/.test(gaps)) {
    throw new TypeError(`Cannot use removeGaps: got ${quote(`${gaps}`)}, expected such as "-.~"`);
  }
  const removed = gaps + (removeStops === true ? "*" : "");
  if (!removed && !removeStops && !to && !letterCase) return;

  const swaps: Record<string, string> = to ? SWAPS[to] : {};
  const table = letterTable((letter) => {
    if (removed.includes(letter)) return "";
    letter = swaps[letter] ?? letter;
    if (!letterCase) return letter;
    return letterCase === "upper" ? letter.toUpperCase() : letter.toLowerCase();
  });
  const foreign = new Uint8Array(256).map((_, byte) => {
    const letter = String.fromCharCode(byte);
    return Number(
      /[A-Z\d]/i.test(letter) && !BASES.includes(letter.toUpperCase()) && !gaps.includes(letter),
    );
  });
  return (batch, i) => {
    if (to) checkNucleotides(batch, i, foreign, to);
    if (removed) {
      refuseColorSpace(batch, i, "remove letters from");
      squeezeLetters(batch, i, table);
    } else mapLetters(batch.bytes, batch.at(i, SEQUENCE), batch.at(i, SEQUENCE_END), table);
    if (removeStops === "final") dropFinalStop(batch, i);
  };
}

function checkNucleotides(batch: Batch, index: number, foreign: Uint8Array, to: string): void {
  const { bytes } = batch;
  for (let at = batch.at(index, SEQUENCE), end = batch.at(index, SEQUENCE_END); at < end; at++) {
    if (!foreign[bytes[at]!]) continue;
    const reason = `Cannot turn record ${quote(batch.id(index))} into ${to.toUpperCase()}: it ` +
      `has "${String.fromCharCode(bytes[at]!)}", so it is not DNA or RNA`;
    throw batch.error(index, "not-nucleotides", reason);
  }
}

function dropFinalStop(batch: Batch, index: number): void {
  if (batch.size(index) === 0 || batch.bytes[batch.at(index, SEQUENCE_END) - 1] !== 0x2a) return;
  batch.offsets[index * STRIDE + SEQUENCE_END]!--;
  if (batch.format === "fastq") batch.offsets[index * STRIDE + QUALITY_END]!--;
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
