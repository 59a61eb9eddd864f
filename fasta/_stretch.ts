import { checkChoice, quote } from "../internal/errors.ts";
import { reverseComplement } from "../sequence/complement.ts";
import type { CheckedFai } from "./_checked_fai.ts";
import { pieceSize } from "./_fai_bases.ts";
import type { FaiEntry } from "./fai.ts";

export function isMinus(strand: string = "+"): boolean {
  return strand !== "+" && checkChoice("strand", strand, ["+", "-"]) === "-";
}

/** The bases of one region that are still to be read, a bounded piece at a time. */
export class Stretch {
  #index: CheckedFai;
  #entry: FaiEntry;
  #start: number;
  #end: number;
  #minus: boolean;

  /** The bounds are 0-based, half-open and within the sequence. */
  constructor(index: CheckedFai, entry: FaiEntry, start: number, end: number, minus: boolean) {
    this.#index = index;
    this.#entry = entry;
    this.#start = start;
    this.#end = end;
    this.#minus = minus;
  }

  get left(): number {
    return this.#end - this.#start;
  }

  /**
   * Hands the next piece to `use`, which must not keep it. Where the file answers at once this
   * returns no promise, which would cost as much as the reading.
   */
  next(use: (bases: Uint8Array) => void): Promise<void> | undefined {
    const index = this.#index;
    const entry = this.#entry;
    const checking = index.check(entry);
    if (checking) return checking.then(() => this.next(use));
    const size = Math.min(this.left, pieceSize(entry));
    const start = this.#minus ? this.#end -= size : (this.#start += size) - size;
    const span = index.span(entry, start, start + size);
    const deliver = (span: Uint8Array): undefined => {
      const bases = index.bases(span, entry, start, start + size);
      use(this.#minus ? this.#otherStrand(bases) : bases);
    };
    return span instanceof Uint8Array ? deliver(span) : span.then(deliver);
  }

  #otherStrand(bases: Uint8Array): Uint8Array {
    try {
      // A guess at RNA could differ from piece to piece. Like samtools, this pairs A with T.
      return reverseComplement(bases, { rna: false });
    } catch (cause) {
      const reason = `Cannot take the minus strand of ${quote(this.#entry.name)}: ` +
        "it has letters that are not DNA or RNA";
      throw new RangeError(reason, { cause });
    }
  }
}
