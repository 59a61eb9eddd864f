import { nearest } from "../internal/nearest.ts";

/**
 * A wrong command line. `runCommand` reports it with a pointer to `--help`, and returns 2.
 *
 * @example Usage
 * ```ts
 * import { parseCommand, UsageError } from "@seqs/bio/cli/command";
 * import assert from "node:assert/strict";
 *
 * const command = { name: "count", summary: "Count reads" };
 * assert.throws(() => parseCommand(command, ["--fast"]), UsageError);
 * ```
 */
export class UsageError extends Error {
  /** Always `"UsageError"`. */
  override name = "UsageError";
}

/** Returns the sentence that ends a message about a mistyped word, or "" if nothing is close. */
export function didYouMean(word: string, known: Iterable<string>, prefix = ""): string {
  const match = nearest(word, known);
  return match === undefined ? "" : `. Did you mean "${prefix}${match}"?`;
}
