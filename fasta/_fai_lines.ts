/** What the builder of an index and its readers agree on about a FASTA file's lines. */

import { findIdEnd, isBlank } from "../internal/ascii.ts";
import { decodeText } from "../internal/text.ts";

/**
 * Lines of up to this many bytes are always read whole, which shows that they lie where the index
 * says, and lets them hold spaces. Longer ones are read in part.
 */
export const WHOLE_LINE = 1024;

export const REWRITE = "`seqs convert FILE --to fasta -w 60 -o NEW.fa` makes a copy that can be";

/** Returns the name in a header, given without its `>`. Like samtools, it passes over spaces. */
export function nameIn(header: Uint8Array): string {
  let start = 0;
  while (isBlank(header[start])) start++;
  return decodeText(header.subarray(start, findIdEnd(header, start, header.length)));
}
