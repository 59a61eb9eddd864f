import { checkChoice, checkInteger, checkOptions, quote } from "../internal/errors.ts";
import { Cigar } from "./cigar.ts";
import type { SamRecord } from "./record.ts";

/** Whether mates face each other (`FR`), face away (`RF`), or are on one strand (`tandem`). */
export type PairOrientation = "FR" | "RF" | "tandem";

/** Options for {@linkcode isProperPair}. */
export interface ProperPairOptions {
  /** The other read. Default: what the record's mate fields say of it. */
  mate?: SamRecord;
  /** The largest insert. Default: 1000. */
  maxInsertSize?: number;
  /** The orientations that the library should have. Default: `["FR"]`. */
  orientations?: readonly PairOrientation[];
}

function areOnOneContig(record: SamRecord, mate: SamRecord | undefined): boolean {
  if (record.isUnmapped || record.contig === undefined) return false;
  if (mate) return !mate.isUnmapped && mate.contig === record.contig;
  return record.isPaired && !record.isMateUnmapped && record.mateContig === record.contig;
}

/** Where the sequencer started: the 0-based start, or on the reverse strand the exclusive end. */
function fivePrimeOf(record: SamRecord): number {
  return record.isReverse ? record.end : record.start;
}

/** The same of a record's mate, if its position and its CIGAR in `MC` tell. */
function mateFivePrimeOf(record: SamRecord): number | undefined {
  if (!record.isMateReverse) return record.mateStart;
  const cigar = record.tag("MC");
  if (typeof cigar !== "string" || cigar === "*") return;
  return record.mateStart + new Cigar(cigar).referenceLength;
}

/**
 * Returns the distance from a read's 5' end to its mate's, which is what samtools and Picard put in
 * `TLEN`: negative if the mate's is to the left, and 0 unless both are mapped to one contig. Without
 * the mate it goes by the mate fields, and by `TLEN` where those would need a missing `MC` tag.
 *
 * @example Usage
 * ```ts
 * import { insertSize, SamBuilder } from "@seqs/bio/sam";
 * import assert from "node:assert/strict";
 *
 * const pair = { contig: "chr1", read1: { start: 100 }, read2: { start: 300 } };
 * const [read1, read2] = new SamBuilder().addPair(pair);
 * assert.deepEqual([insertSize(read1, read2), insertSize(read2)], [300, -300]);
 * ```
 */
export function insertSize(record: SamRecord, mate?: SamRecord): number {
  if (!areOnOneContig(record, mate)) return 0;
  const other = mate ? fivePrimeOf(mate) : mateFivePrimeOf(record);
  if (other !== undefined) return other - fivePrimeOf(record);
  if (record.templateLength !== 0) return record.templateLength;
  throw new TypeError(
    `Cannot tell where the mate of ${
      quote(record.id)
    } ends: expected the mate, an MC tag or a TLEN`,
  );
}

/**
 * Returns how two mates lie, or `undefined` unless both are mapped to one contig. Without the mate
 * it goes by what the record says of it, as {@linkcode insertSize} does.
 *
 * @example Usage
 * ```ts
 * import { pairOrientation, SamBuilder } from "@seqs/bio/sam";
 * import assert from "node:assert/strict";
 *
 * const pair = { contig: "chr1", read1: { start: 500 }, read2: { start: 100 } };
 * assert.equal(pairOrientation(...new SamBuilder().addPair(pair)), "RF");
 * ```
 */
export function pairOrientation(record: SamRecord, mate?: SamRecord): PairOrientation | undefined {
  if (!areOnOneContig(record, mate)) return;
  if (record.isReverse === (mate?.isReverse ?? record.isMateReverse)) return "tandem";
  if (!record.isReverse && (mate?.start ?? record.mateStart) > record.start) return "FR";
  const size = insertSize(record, mate);
  return (record.isReverse ? size < 0 : size > 0) ? "FR" : "RF";
}

/**
 * Tells whether a read and its mate lie as the library should have them: on one contig, in the right
 * orientation, and near enough. The aligner's own verdict is the record's `isProperPair`.
 *
 * @example Usage
 * ```ts
 * import { isProperPair, SamBuilder } from "@seqs/bio/sam";
 * import assert from "node:assert/strict";
 *
 * const pair = { contig: "chr1", read1: { start: 100 }, read2: { start: 2000 } };
 * const [read, mate] = new SamBuilder().addPair(pair);
 * assert.equal(isProperPair(read), false);
 * assert.equal(isProperPair(read, { mate, maxInsertSize: 2000 }), true);
 * ```
 */
export function isProperPair(record: SamRecord, options: ProperPairOptions = {}): boolean {
  const { mate, maxInsertSize = 1000, orientations = ["FR"] } = checkOptions(options);
  if ("bytes" in options) throw new TypeError("Cannot use a record as options: expected { mate }");
  checkInteger("maxInsertSize", maxInsertSize);
  for (const name of orientations) checkChoice("orientations", name, ["FR", "RF", "tandem"]);
  const orientation = pairOrientation(record, mate);
  return orientation !== undefined && orientations.includes(orientation) &&
    Math.abs(insertSize(record, mate)) <= maxInsertSize;
}
