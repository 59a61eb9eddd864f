import { checkChoice, checkOptions, quote } from "../internal/errors.ts";
import type { RegionLike } from "../region/region.ts";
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

const BOUNDS_INSTEAD = { start: "it in the region", end: "it in the region" };

/** Returns the strand that a call's options ask for, if any. */
export function strandOf(options: { strand?: string }): string | undefined {
  const { strand } = checkOptions(options, BOUNDS_INSTEAD);
  return strand === undefined ? strand : checkChoice("strand", strand, ["+", "-"]);
}

/** A region's own strand counts unless one is asked for. BED and GFF have `.` and `?` for none. */
export function isMinus(asked: string | undefined, region: RegionLike): boolean {
  const strand = asked ?? (typeof region === "string" ? "+" : region.strand) ?? "+";
  return strand !== "+" && checkChoice("strand", strand, ["+", "-", ".", "?"]) === "-";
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
