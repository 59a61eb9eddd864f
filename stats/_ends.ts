import type { RecordPart, Tally } from "./_tally.ts";

/** What lies at the two ends of some FASTA, and may be part of a longer record. */
export interface Ends {
  /** The bases before the first header. If there are any, they were counted as a record. */
  head: RecordPart;
  /** The last record that starts here, if any does. */
  tail: RecordPart | null;
}

export const NO_ENDS: Ends = { head: [0, 0], tail: null };

/** Puts together the FASTA records that were cut apart, and returns the ends of the whole. */
export function joinEnds(tally: Tally, inOrder: readonly Ends[]): Ends {
  let { head, tail } = NO_ENDS;
  for (const next of inOrder) {
    const open = tail ?? head;
    const joined: RecordPart = [open[0] + next.head[0], open[1] + next.head[1]];
    if (next.head[0] > 0 && (tail || head[0] > 0)) {
      tally.countRecord(open, -1);
      tally.countRecord(next.head, -1);
      tally.countRecord(joined, 1);
    }
    if (tail) tail = joined;
    else head = joined;
    tail = next.tail ?? tail;
  }
  return { head, tail };
}
