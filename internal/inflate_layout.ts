// The memory of an inflater, and what its kernel answers. The kernel is compiled against this file
// too, so it holds nothing but constants. Each area is followed by room for the kernel to overshoot.

const KIB = 1024;

export const INPUT = KIB;
export const INPUT_SIZE = 32 * KIB;

/** Output, after as much earlier output as a match may reach back to. */
export const WINDOW = INPUT + INPUT_SIZE + KIB;
export const HISTORY_SIZE = 32 * KIB;
export const WINDOW_SIZE = HISTORY_SIZE + 256 * KIB;

/** Where the compiler puts the kernel's tables. */
export const OWN_DATA = WINDOW + WINDOW_SIZE + KIB;

/** The whole memory, in pages of 64 KiB. */
export const PAGES = 7;

/** The input stops inside a block's header, a word or a match. */
export const STARVED = 0;
/** The window is full. */
export const FULL = 1;
/** The last block has ended. */
export const ENDED = 2;
/** The input is not DEFLATE. */
export const INVALID = 3;
