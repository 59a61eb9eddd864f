/** One of several byte ranges of equal size, which together are a file. */
export interface Shard {
  /** Which one, counted from 1. */
  index: number;
  /** How many there are. */
  count: number;
}

/** What the result of a shard says of itself. */
export interface ShardLabel extends Shard {
  /** The same in all shards of a file. It is made from the file's size, start and end. */
  fingerprint: string;
  /** How it meets the shards beside it. Only merging needs this, and its form is private. */
  seams: unknown;
}
