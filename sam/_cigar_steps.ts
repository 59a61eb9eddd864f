import * as bam from "./bam_layout.ts";
import type { CigarElement, CigarOperation } from "./cigar.ts";
import type { SamRecord } from "./record.ts";

/** A CIGAR operation, with where it starts in the read and on the contig, both 0-based. */
export interface CigarStep extends CigarElement {
  query: number;
  reference: number;
  onQuery: boolean;
  onReference: boolean;
}

/** Walks a record's CIGAR. That of an unmapped read means nothing (section 1.4), so it has none. */
export function stepsOf(record: SamRecord): CigarStep[] {
  if (record.isUnmapped) return [];
  const { bytes } = record;
  const steps: CigarStep[] = [];
  let query = 0;
  let reference = record.start;
  for (let at = bam.cigarAt(bytes, 0), left = bam.cigarCount(bytes, 0); left-- > 0; at += 4) {
    const code = bytes[at]! & 15;
    const operation = bam.OPERATIONS[code] as CigarOperation;
    const length = bam.int32(bytes, at) >>> 4;
    const onQuery = (bam.CONSUMES_QUERY >> code & 1) === 1;
    const onReference = (bam.CONSUMES_REFERENCE >> code & 1) === 1;
    steps.push({ operation, length, query, reference, onQuery, onReference });
    if (onQuery) query += length;
    if (onReference) reference += length;
  }
  return steps;
}
