/** One comparison. In a command, `{}` stands for the input. */
export interface Row {
  work: string;
  input: string;
  /** Arguments to `deno run -A`. */
  ours: string;
  /** The fastest of these is the peer. */
  peers: string[];
  /** How many times as fast as the peer we mean to be. */
  target: number;
  /**
   * A filter that makes our output and a peer's equal if both did the same work. A pair is one for
   * ours and one for the peer's. `null` where the algorithms differ.
   */
  same: string | [ours: string, peer: string] | null;
}

export const SEQS = "cli/main.ts";
