/** One of several byte ranges of equal size, which together are a file. */
export interface Shard {
  /** Which one, counted from 1. */
  index: number;
  /** How many there are. */
  count: number;
}
