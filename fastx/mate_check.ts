import { kinship, mateNumber, type Name } from "../fastq/mates.ts";
import { type ParseError, quote } from "../internal/errors.ts";
import { HEADER, HEADER_END, ID_END } from "../internal/slots.ts";
import type { Batch } from "../io/batch.ts";

/** Options for everything that reads mates in step. */
export interface MateOptions {
  /** Pairs records by their place alone. The counts must still agree. */
  ignoreNames?: boolean;
  /** Called if reads say they are the same mate, as when a file is given twice, or are swapped. */
  onWarning?: (warning: ParseError) => void;
}

export function nameAt(batch: Batch, index: number): Name {
  const start = batch.at(index, HEADER), end = batch.at(index, HEADER_END);
  return { bytes: batch.bytes, start, idEnd: batch.at(index, ID_END), end };
}

function placeOf(batch: Batch, index: number): string {
  return `${batch.sourceOf(index) ?? "line"}${batch.sourceOf(index) ? ":" : " "}${
    batch.lineOf(index)
  }`;
}

/** Returns the fault, at the second, if two records are not mates. */
function mateFault(a: Batch, i: number, b: Batch, j: number): ParseError | undefined {
  const found = kinship(nameAt(a, i), nameAt(b, j));
  if (found === "mates") return;
  const names = `${quote(b.id(j))} with ${quote(a.id(i))} (${placeOf(a, i)})`;
  return found === "same-mate"
    ? b.error(j, "same-mate", `Both reads say they are the same mate, pairing ${names}`)
    : b.error(
      j,
      "not-mates",
      `Cannot pair ${names}: the names differ. Repairing pairs puts reads back in step`,
    );
}

/** Returns a function that throws unless two records may stand as mates. */
export function mateChecker(
  options: MateOptions,
  mates: number,
): (a: Batch, i: number, b: Batch, j: number) => void {
  // With more than two reads, some are index reads, which are numbered on their own.
  let warned = mates > 2;
  let mayBeSwapped = mates === 2;
  return (a, i, b, j) => {
    if (a.format !== b.format) {
      throw b.error(
        j,
        "not-mates",
        `Cannot pair ${b.format.toUpperCase()} with ${a.format.toUpperCase()}`,
      );
    }
    if (options.ignoreNames) return;
    const found = kinship(nameAt(a, i), nameAt(b, j));
    if (found === "unrelated") throw mateFault(a, i, b, j);
    if (mayBeSwapped && mateNumber(nameAt(a, i)) === 2 && mateNumber(nameAt(b, j)) === 1) {
      const reason = `The mates look swapped: ${quote(a.id(i))} says it is the second, and is ` +
        "taken as the first";
      options.onWarning?.(a.error(i, "swapped-mates", reason));
    }
    mayBeSwapped = false;
    if (found === "mates" || warned) return;
    warned = true;
    options.onWarning?.(mateFault(a, i, b, j)!);
  };
}
