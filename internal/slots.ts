// A batch describes each record with STRIDE 32-bit numbers. These are their places. The kernels
// are compiled against this file too, so it holds nothing but constants.

/** The header without its `@` or `>`. Each start is followed by its exclusive end. */
export const HEADER = 0;
export const HEADER_END = 1;
export const SEQUENCE = 2;
export const SEQUENCE_END = 3;
/** FASTQ only. */
export const QUALITY = 4;
export const QUALITY_END = 5;
/** FASTQ only: the text after `+`. It points at the header itself where it repeats the header. */
export const PLUS = 6;
export const PLUS_END = 7;
/** FASTA only: the bases in a line, or 0 for no wrapping. */
export const WIDTH = 6;
/** FASTA only: the record's place in the batch's kept comments, counted from 1, or 0. */
export const COMMENTS = 7;
export const ID_END = 8;
/** The header's line, counted from the batch's first line. */
export const LINE = 9;
export const STRIDE = 10;

// A complement table holds a letter's place in the alphabet in its low five bits, and these above.
export const SAW_T = 0x20;
export const SAW_U = 0x40;
export const SAW_NON_BASE = 0x80;

/** A motif table has 128 flags by byte, then 16 by low nibble, for each position of the motif. */
export const MOTIF_STRIDE = 144;
