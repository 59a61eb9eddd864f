// The grid on which positions in reads are counted. It is fixed, so that any two counts merge. The
// kernels are compiled against this file too, so it holds nothing but constants.

/** This many positions have a bin each. After them, each doubling is cut into 16 bins. */
export const SINGLE_BINS = 512;

// A table of counts has a row for each bin. These are the widths of the rows.

/** By quality byte, from the space on. */
export const QUALITY_ROW = 96;
/** A, C, G, T or U, and N. */
export const BASE_ROW = 5;
/** By marker. */
export const MARKER_ROW = 8;

/** The bases in a marker. Markers lie 16 bytes apart. */
export const MARKER_SIZE = 12;

// The sketch of how sequences repeat.

/** Reads count as equal if this many first bases are. Further on, errors would tell copies apart. */
export const PREFIX = 50;
/** A read is known by this many of its last qualities, which are those that vary most. */
export const SUFFIX = 16;
/** The counters in each of three rows. */
export const COUNTERS = 4096;
