import { ParseError, quote } from "../internal/errors.ts";
import { Cigar } from "./cigar.ts";
import type { SamRecord } from "./record.ts";

/** Another part of a split alignment, as an `SA` tag tells of it. */
export interface SupplementaryAlignment {
  /** The contig that it is on. */
  contig: string;
  /** Its 0-based start. The tag's own is 1-based. */
  start: number;
  /** Its 0-based, exclusive end. */
  end: number;
  /** Whether it is on the reverse strand. */
  isReverse: boolean;
  /** How it lies on the reference. */
  cigar: Cigar;
  /** From 0 to 255. */
  mappingQuality: number;
  /** Its edit distance, as in the `NM` tag. */
  nm: number;
}

const PART = /^([^,]+),(0*[1-9]\d{0,14}),([+-]),([^,]+),(\d{1,3}),(\d{1,15})$/;

/**
 * Returns the other parts of a split alignment, from a record's `SA` tag or from the text of one.
 * With no tag there are none. In a supplementary record, the first is by custom the primary one.
 *
 * @example Usage
 * ```ts
 * import { supplementaryAlignments } from "@seqs/bio/sam";
 * import assert from "node:assert/strict";
 *
 * const [part] = supplementaryAlignments("chr1,123,+,50S100M,60,0;");
 * assert.deepEqual([part?.contig, part?.start, part?.end], ["chr1", 122, 222]);
 * ```
 */
export function supplementaryAlignments(record: SamRecord | string): SupplementaryAlignment[] {
  const [tag, recordId] = typeof record === "string"
    ? [record, undefined]
    : [record.tag("SA") ?? "", record.id];
  const fault = (reason: string): ParseError => {
    const owner = recordId === undefined ? "" : ` of ${quote(recordId)}`;
    return new ParseError("invalid-sa", `Cannot parse the SA tag${owner}: ${reason}`, { recordId });
  };
  return String(tag).split(";").filter((part) => part !== "").map((part) => {
    const [, contig, position, strand, text, quality, nm] = PART.exec(part) ?? [];
    if (!contig || Number(quality) > 255) {
      throw fault(`got ${quote(part)}, expected contig,position,strand,CIGAR,MAPQ,NM`);
    }
    let cigar: Cigar;
    try {
      cigar = new Cigar(text);
    } catch (error) {
      throw fault((error as ParseError).reason);
    }
    const start = Number(position) - 1;
    const place = { contig, start, end: start + cigar.referenceLength, isReverse: strand === "-" };
    return { ...place, cigar, mappingQuality: Number(quality), nm: Number(nm) };
  });
}
