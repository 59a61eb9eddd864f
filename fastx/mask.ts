import {
  encodingDoubt,
  encodingOf,
  likelyEncoding,
  outsideEncoding,
  phredOf,
  type QualityOptions,
} from "../fastq/encoding.ts";
import { checkNumber, type ParseError, quote } from "../internal/errors.ts";
import { checkKnownOptions } from "../internal/known_options.ts";
import { QUALITY, SEQUENCE, SEQUENCE_END } from "../internal/slots.ts";
import type { Batch } from "../io/batch.ts";
import type { SequenceReader } from "../io/reader.ts";
import type { Records } from "../io/records.ts";
import { wholeRecords } from "../io/whole_records.ts";
import type { RegionLike } from "../region/region.ts";
import { guessType } from "../sequence/guess_type.ts";
import type { MotifOptions } from "../sequence/motif.ts";
import { checkLetter } from "../sequence/sequence.ts";
import { LetterMap, refuseColorSpace } from "./_letters.ts";
import { motifSpans } from "./_motif_spans.ts";
import { RegionSpans } from "./_region_spans.ts";
import { operation } from "./operation.ts";
import type { FastxLike, RecordOf } from "./record.ts";

/** Options for {@linkcode mask}. A base is masked if any of them picks it. */
export interface MaskOptions extends MotifOptions, QualityOptions {
  /**
   * Masks these regions of the records with their IDs: 1-based, inclusive strings, or 0-based,
   * half-open objects. One that names no record is a `ParseError` after the last record.
   */
  regions?: RegionLike | Iterable<RegionLike>;
  /** Masks all that lies outside `regions` instead, and so the whole of a record that has none. */
  outside?: boolean;
  /** Makes a region that names no record a warning. */
  allowUnknownContigs?: boolean;
  /** Masks the letters in lower case, which turns a soft mask into a hard one. */
  lowerCase?: boolean;
  /** Masks every match of these IUPAC motifs. Each record is then held whole. */
  motif?: string | readonly string[];
  /** Masks the bases whose Phred score is below this. */
  minBaseQuality?: number;
  /** Masks with lower case, rather than with `letter`. */
  soft?: boolean;
  /** What a masked base becomes. Default: `"N"`. Proteins take `"X"`. */
  letter?: string;
  /** Called for a region past its record's end, and for data that the options seem not to fit. */
  onWarning?: (warning: ParseError) => void;
}

export const MASK_OPTIONS = [
  "allowUnknownContigs",
  "bothStrands",
  "encoding",
  "letter",
  "literal",
  "lowerCase",
  "minBaseQuality",
  "motif",
  "outside",
  "regions",
  "soft",
] as const;

/**
 * Covers chosen bases with N, or with lower case. Lengths, qualities and headers stay as they were.
 *
 * @example Usage
 * ```ts
 * import { mask } from "@seqs/bio/fastx";
 * import assert from "node:assert/strict";
 *
 * const genome = [{ id: "chr1", sequence: "ACGTGAATTCAC" }];
 * const [hard] = await Array.fromAsync(mask(genome, { regions: ["chr1:2-3"] }));
 * assert.equal(hard?.sequence, "ANNTGAATTCAC");
 * const [soft] = await Array.fromAsync(mask(genome, { motif: "GAATTC", soft: true }));
 * assert.equal(soft?.sequence, "ACGTgaattcAC");
 * ```
 */
export function mask<T extends FastxLike>(
  records: Records<T>,
  options: MaskOptions,
): SequenceReader<RecordOf<T>> {
  const { soft, letter = "N", lowerCase, motif, minBaseQuality } = checked(options);
  const masked = new LetterMap((base) => soft ? base.toLowerCase() : letter);
  const hardened = lowerCase && new LetterMap((base) => /[a-z]/.test(base) ? letter : base);
  const regions = options.regions === undefined ? null : new RegionSpans(options.regions, options);
  const search = motif === undefined ? null : motifSpans([motif].flat(), options);
  const maskPoor = minBaseQuality === undefined
    ? null
    : qualityMasker(minBaseQuality, masked.table, options);
  return operation(records, async function* (batches) {
    let isFirst = true;
    for await (const batch of search ? wholeRecords(batches) : batches) {
      if (isFirst) warnOfMisfit(batch, options);
      isFirst = false;
      const { bytes } = batch;
      for (let i = 0; i < batch.length; i++) {
        refuseColorSpace(batch, i, "mask");
        const from = batch.at(i, SEQUENCE);
        const to = batch.at(i, SEQUENCE_END);
        // The two that look at letters come first, so that they see them as they came.
        const spans = search?.(bytes, from, to);
        if (hardened) hardened.apply(bytes, from, to);
        for (let k = 0; spans && k < spans.length; k += 2) {
          masked.apply(bytes, spans[k]!, spans[k + 1]!);
        }
        regions?.find(
          batch,
          i,
          (start, end) => masked.apply(bytes, from + start, from + end),
        );
        maskPoor?.(batch, i);
      }
      yield batch;
    }
    regions?.finish();
  });
}

function checked(options: MaskOptions): MaskOptions {
  const { regions, lowerCase, motif, minBaseQuality, soft, letter } = checkKnownOptions(
    options,
    MASK_OPTIONS,
  );
  if ((regions ?? motif ?? minBaseQuality) === undefined && !lowerCase) {
    throw new TypeError("Cannot mask: choose regions, a motif, lower case or a least quality");
  }
  if (letter !== undefined) checkLetter("letter", letter);
  if (soft && (lowerCase || letter !== undefined)) {
    const other = lowerCase ? "lowerCase" : "letter";
    throw new TypeError(`Cannot use ${other}: it is for hard masks, not for the \`soft\` option`);
  }
  for (const key of ["outside", "allowUnknownContigs"] as const) {
    if (options[key] && regions === undefined) {
      throw new TypeError(`Cannot use ${key}: it needs regions`);
    }
  }
  return options;
}

function qualityMasker(
  minBaseQuality: number,
  masked: Uint8Array,
  options: QualityOptions,
): (batch: Batch, index: number) => void {
  checkNumber("minBaseQuality", minBaseQuality, 0, 93);
  const encoding = encodingOf(options);
  const scores = Array.from({ length: 127 }, (_, byte) => phredOf(byte, encoding));
  const lowest = scores.findIndex((score) => score >= 0);
  const leastGood = scores.findLastIndex((score) => !(score >= minBaseQuality)) + 1;
  return (batch, index) => {
    const refuse = (code: string, reason: string): Error =>
      batch.error(index, code, `Cannot mask record ${quote(batch.id(index))}: ${reason}`);
    if (batch.format !== "fastq") throw refuse("wrong-format", "FASTA has no qualities");
    const { bytes } = batch;
    const toQuality = batch.at(index, QUALITY) - batch.at(index, SEQUENCE);
    for (let at = batch.at(index, SEQUENCE), end = batch.at(index, SEQUENCE_END); at < end; at++) {
      const byte = bytes[at + toQuality]!;
      if (byte >= leastGood) continue;
      if (byte < lowest) throw refuse("encoding", outsideEncoding(byte, encoding));
      bytes[at] = masked[bytes[at]!]!;
    }
  };
}

/** Looks in the first batch for signs that a default would give a wrong result. */
function warnOfMisfit(batch: Batch, options: MaskOptions): void {
  const { onWarning, soft, letter, motif, literal } = options;
  if (batch.format === "fastq") {
    if (options.minBaseQuality === undefined || options.encoding !== undefined) return;
    const counts = new Uint32Array(256);
    for (let i = 0; i < batch.length; i++) for (const byte of batch.quality(i)) counts[byte]!++;
    const doubt = encodingDoubt(likelyEncoding(counts));
    if (doubt) onWarning?.(batch.error(0, "encoding", doubt));
    return;
  }
  if (guessType(batch.sequence(0).subarray(0, 1000)) !== "protein") return;
  const warn = (reason: string): void =>
    onWarning?.(batch.error(0, "protein", `${quote(batch.id(0))} looks like a protein, ${reason}`));
  if (!soft && letter === undefined) warn("where N is asparagine. Give the `letter` option as X");
  if (motif !== undefined && !literal) warn("whose motifs need the `literal` option");
}
