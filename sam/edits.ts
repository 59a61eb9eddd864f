import { checkInteger, checkOptions, quote } from "../internal/errors.ts";
import { stepsOf } from "./_cigar_steps.ts";
import type { SamRecord } from "./record.ts";

/** How a read differs from the reference. Clips, skips and padding are no differences. */
export interface EditCounts {
  /** Aligned bases that are `=`, or the same A, C, G or T as the reference's. */
  matches: number;
  /** All other aligned bases, even an N that lies on an N. */
  mismatches: number;
  /** The number of `I` operations. */
  insertions: number;
  /** The bases in them. */
  insertedBases: number;
  /** The number of `D` operations. */
  deletions: number;
  /** The bases in them. */
  deletedBases: number;
  /** The value for the `NM` tag: mismatches, inserted bases and deleted bases. */
  nm: number;
  /** The value for the `MD` tag. */
  md: string;
}

/** Options for {@linkcode countEdits}. */
export interface CountEditsOptions {
  /** The 0-based position on the contig of the first base given. Default: 0, for a whole contig. */
  referenceStart?: number;
}

/**
 * Compares a mapped read with the bases of its contig, or of a part that covers it. Case is ignored.
 *
 * @example Usage
 * ```ts
 * import { countEdits, SamBuilder } from "@seqs/bio/sam";
 * import assert from "node:assert/strict";
 *
 * const fields = { contig: "chr1", start: 2, cigar: "3M2D2M", sequence: "GAAAC" };
 * const { nm, md } = countEdits(new SamBuilder().add(fields), "ACGTACGAC");
 * assert.deepEqual([nm, md], [3, "1T1^CG2"]);
 * ```
 */
export function countEdits(
  record: SamRecord,
  reference: string | Uint8Array,
  options: CountEditsOptions = {},
): EditCounts {
  const first = checkInteger("referenceStart", checkOptions(options).referenceStart ?? 0);
  const { sequence, start, end } = record;
  const steps = stepsOf(record);
  const cannot = (reason: string): string =>
    `Cannot compare ${quote(record.id)} with the reference: ${reason}`;
  if (typeof reference !== "string" && !(reference instanceof Uint8Array)) {
    throw new TypeError(cannot("expected its bases, as a string or bytes"));
  }
  if (steps.length === 0) throw new TypeError(cannot("it is not aligned"));
  if (!sequence) throw new TypeError(cannot("it has no sequence"));
  if (start < first || end > first + reference.length) {
    const given = `${first} to ${first + reference.length}`;
    throw new RangeError(cannot(`it spans ${start} to ${end}, expected within ${given} (0-based)`));
  }
  const baseAt = (position: number): string => {
    const at = position - first;
    const code = (typeof reference === "string" ? reference.charCodeAt(at) : reference[at]!) & ~32;
    return code >= 65 && code <= 90 ? String.fromCharCode(code) : "N";
  };

  let [matches, mismatches, insertions, insertedBases, deletions, deletedBases] = [
    0,
    0,
    0,
    0,
    0,
    0,
  ];
  let md = "";
  let matchesInMd = 0;
  const endRun = (edit: string): void => {
    md += matches - matchesInMd + edit;
    matchesInMd = matches;
  };
  for (const { operation, length, query, reference: position, onQuery, onReference } of steps) {
    if (length === 0) continue;
    if (operation === "I") {
      insertions++;
      insertedBases += length;
    } else if (operation === "D") {
      deletions++;
      deletedBases += length;
      endRun("^");
      for (let i = 0; i < length; i++) md += baseAt(position + i);
    } else if (onQuery && onReference) {
      for (let i = 0; i < length; i++) {
        const base = sequence[query + i]!;
        const expected = baseAt(position + i);
        if (base === "=" || (base === expected && "ACGT".includes(base))) matches++;
        else {
          mismatches++;
          endRun(expected);
        }
      }
    }
  }
  endRun("");
  const nm = mismatches + insertedBases + deletedBases;
  return { matches, mismatches, insertions, insertedBases, deletions, deletedBases, nm, md };
}
