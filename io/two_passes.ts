/** With `lowMemory`, a validator reads its sources twice. */

import type { Progress } from "./input.ts";
import { isRereadable } from "./reread.ts";
import type { Source } from "./source.ts";
import type { ValidateOptions } from "./validation.ts";

type PassOptions = ValidateOptions & { lowMemory?: boolean; countOnly?: boolean };

export function checkLowMemory(sources: Source[], options: PassOptions): void {
  if (options.lowMemory && !sources.every(isRereadable)) {
    throw new TypeError("Cannot use lowMemory: got a stream, expected a file to read twice");
  }
}

/** Makes one rising count of all passes over all sources, in which each pass has an equal share. */
export function sharedProgress(
  sources: number,
  { onProgress, lowMemory, countOnly }: PassOptions,
): (side: number, pass: number, progress: Progress) => void {
  const passes = lowMemory && !countOnly ? 2 : 1;
  const read = new Array<number>(2 * sources).fill(0);
  const sizes = new Array<number>(sources).fill(NaN);
  const sum = (all: number[]): number => all.reduce((a, b) => a + b);
  return (side, pass, { bytes, totalBytes }) => {
    read[2 * side + pass] = bytes;
    sizes[side] = totalBytes ?? NaN;
    onProgress?.({ bytes: Math.floor(sum(read) / passes), totalBytes: sum(sizes) || undefined });
  };
}
