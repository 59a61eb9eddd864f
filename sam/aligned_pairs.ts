import { checkOptions, ParseError, quote } from "../internal/errors.ts";
import { stepsOf } from "./_cigar_steps.ts";
import type { CigarOperation } from "./cigar.ts";
import type { SamRecord } from "./record.ts";

/** One column of an alignment. */
export interface AlignedPair {
  /** The 0-based offset in the read's `sequence`. A deletion or a skip has none. */
  query: number | undefined;
  /** The 0-based position on the contig. An insertion or a soft clip has none. */
  reference: number | undefined;
  /** The operation that it is part of. */
  operation: CigarOperation;
  /** With `referenceBases`, the base of the reference, where it is aligned or deleted. */
  referenceBase?: string;
}

/** Options for {@linkcode alignedPairs}. */
export interface AlignedPairsOptions {
  /** Gives only the columns with a base on both sides, whether or not they are the same. */
  alignedOnly?: boolean;
  /** Works out the reference's bases from the `MD` tag, which the record must have. */
  referenceBases?: boolean;
}

/** A stretch of an alignment with no gap on either side. */
export interface AlignedBlock {
  /** Its 0-based start on the contig. */
  start: number;
  /** Its 0-based, exclusive end on the contig. */
  end: number;
  /** The 0-based offset of its first base in the read's `sequence`. */
  queryStart: number;
}

/**
 * Returns which base of the read lies at which position, from left to right. Hard clips and padding
 * are in neither, so they have no column. An unmapped read has none at all.
 *
 * @example Usage
 * ```ts
 * import { alignedPairs, SamBuilder } from "@seqs/bio/sam";
 * import assert from "node:assert/strict";
 *
 * const record = new SamBuilder().add({ contig: "chr1", start: 10, cigar: "1M1D1M" });
 * assert.deepEqual(alignedPairs(record), [
 *   { query: 0, reference: 10, operation: "M" },
 *   { query: undefined, reference: 11, operation: "D" },
 *   { query: 1, reference: 12, operation: "M" },
 * ]);
 * ```
 */
export function alignedPairs(record: SamRecord, options: AlignedPairsOptions = {}): AlignedPair[] {
  const { alignedOnly, referenceBases } = checkOptions(options);
  const pairs: AlignedPair[] = [];
  for (const { operation, length, query, reference, onQuery, onReference } of stepsOf(record)) {
    const isBoth = onQuery && onReference;
    const isWanted = alignedOnly ? isBoth || (referenceBases && operation === "D") : true;
    if (!isWanted || !(onQuery || onReference)) continue;
    for (let i = 0; i < length; i++) {
      pairs.push({
        query: onQuery ? query + i : undefined,
        reference: onReference ? reference + i : undefined,
        operation,
      });
    }
  }
  if (!referenceBases || pairs.length === 0) return pairs;
  addReferenceBases(record, pairs);
  return alignedOnly ? pairs.filter(({ operation }) => operation !== "D") : pairs;
}

/** `MD` has counts of equal bases, bases that differ, and deleted ones after `^` (SAMtags, 1.1). */
function addReferenceBases(record: SamRecord, pairs: AlignedPair[]): void {
  const { id, sequence } = record;
  const md = record.tag("MD");
  const fault = (reason: string): ParseError =>
    new ParseError("invalid-md", `Cannot tell the reference under ${quote(id)}: ${reason}`, {
      recordId: id,
    });
  if (typeof md !== "string") throw fault("it has no MD tag of text");
  if (!sequence) throw fault("it has no sequence");
  const misfit = (): ParseError =>
    fault(`its MD tag ${quote(md)} does not fit its CIGAR ${quote(String(record.cigar))}`);
  const columns = pairs.filter((pair) => pair.reference !== undefined && pair.operation !== "N");
  let next = 0;
  const set = (isDeleted: boolean, base?: string): void => {
    const pair = columns[next++];
    if (!pair || (pair.operation === "D") !== isDeleted) throw misfit();
    pair.referenceBase = base ?? sequence[pair.query!];
  };
  for (const [, count, deleted, base] of md.toUpperCase().matchAll(/(\d+)|\^([A-Z]+)|([A-Z])|./g)) {
    if (!(count ?? deleted ?? base)) throw misfit();
    for (let left = Number(count ?? 0); left > 0; left--) set(false);
    for (const letter of deleted ?? "") set(true, letter);
    if (base) set(false, base);
  }
  if (next < columns.length) throw misfit();
}

/**
 * Returns the stretch of each `M`, `=` and `X` operation, from left to right. Two that meet on the
 * contig, as around an insertion, stay two. An unmapped read has none.
 *
 * @example Usage
 * ```ts
 * import { alignedBlocks, SamBuilder } from "@seqs/bio/sam";
 * import assert from "node:assert/strict";
 *
 * const record = new SamBuilder().add({ contig: "chr1", start: 100, cigar: "5S20M300N25M" });
 * assert.deepEqual(alignedBlocks(record), [
 *   { start: 100, end: 120, queryStart: 5 },
 *   { start: 420, end: 445, queryStart: 25 },
 * ]);
 * ```
 */
export function alignedBlocks(record: SamRecord): AlignedBlock[] {
  return stepsOf(record)
    .filter(({ onQuery, onReference, length }) => onQuery && onReference && length > 0)
    .map(({ reference: start, length, query }) => ({
      start,
      end: start + length,
      queryStart: query,
    }));
}
