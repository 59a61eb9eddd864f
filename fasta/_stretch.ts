import { checkChoice, quote } from "../internal/errors.ts";
import { reverseComplement } from "../sequence/complement.ts";
import type { CheckedFai } from "./_checked_fai.ts";
import { PIECE, pieceSize } from "./_fai_bases.ts";
import type { FaiEntry } from "./fai.ts";

/** Bases of one sequence. The bounds are 0-based, half-open and within it. */
export interface Stretch {
  entry: FaiEntry;
  start: number;
  end: number;
  minus: boolean;
}

export function isMinus(strand: string = "+"): boolean {
  return strand !== "+" && checkChoice("strand", strand, ["+", "-"]) === "-";
}

/** Hands each bounded piece of a stretch to `use`, which must not keep it, and yields the result. */
export async function* mapPieces<T>(
  index: CheckedFai,
  stretch: Stretch,
  use: (bases: Uint8Array) => T,
): AsyncGenerator<T, void> {
  const { entry, minus } = stretch;
  await index.check(entry);
  const isLong = stretch.end - stretch.start > pieceSize(entry);
  const spare = isLong ? new Uint8Array(2 * PIECE) : undefined;
  for (let { start, end } = stretch; start < end;) {
    const size = Math.min(end - start, pieceSize(entry));
    const from = minus ? end -= size : (start += size) - size;
    const span = await index.span(entry, from, from + size, spare);
    yield use(basesOf(index, { entry, start: from, end: from + size, minus }, span));
  }
}

/** Returns the bases of a stretch of one piece, given its span. The next call overwrites them. */
export function basesOf(index: CheckedFai, stretch: Stretch, span: Uint8Array): Uint8Array {
  const { entry, start, end, minus } = stretch;
  const bases = index.bases(span, entry, start, end);
  try {
    // A guess at RNA could differ from piece to piece. Like samtools, this pairs A with T.
    return minus ? reverseComplement(bases, { rna: false }) : bases;
  } catch (cause) {
    const reason = `Cannot take the minus strand of ${quote(entry.name)}: ` +
      "it has letters that are not DNA or RNA";
    throw new RangeError(reason, { cause });
  }
}
