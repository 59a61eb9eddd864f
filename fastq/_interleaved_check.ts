import type { Batch } from "../io/batch.ts";
import type { Findings } from "../io/findings.ts";
import { pair, type PairCheck, type Read, readsOf, reportOrphans } from "./_pair_check.ts";

/** For one file that holds mates in turn. */
export class InterleavedCheck implements PairCheck {
  #findings: Findings;
  #source: string | undefined;
  #ignoreNames: boolean;
  #waiting: Read | undefined;
  /** The first of a run of reads with no mate, and how many they are. */
  #orphan: Read | undefined;
  #orphans = 0;
  #gap = 0;
  #count = 0;

  constructor(findings: Findings, source: string | undefined, options: { ignoreNames?: boolean }) {
    this.#findings = findings;
    this.#source = source;
    this.#ignoreNames = options.ignoreNames ?? false;
  }

  add(_side: number, batch: Batch): void {
    this.#count += batch.length;
    if (this.#ignoreNames) return;
    for (const read of readsOf(batch, this.#gap)) {
      if (this.#waiting && pair(this.#findings, this.#waiting, read)) {
        this.#waiting = undefined;
        this.#flush();
      } else {
        if (this.#giveUp(read.gap)) read.gap--;
        this.#waiting = read;
      }
    }
    this.#gap = 0;
  }

  /** Stops waiting for a mate, and tells whether a damaged record after the read stood for it. */
  #giveUp(gap: number): boolean {
    const read = this.#waiting;
    if (!read || read.gap > 0) return false;
    if (gap > 0) return true;
    this.#orphan ??= read;
    this.#orphans++;
    return false;
  }

  #flush(): void {
    if (this.#orphan) reportOrphans(this.#findings, this.#orphan, this.#orphans, " alongside");
    this.#orphan = undefined;
    this.#orphans = 0;
  }

  skip(): void {
    this.#gap++;
  }

  end(): void {
    this.#giveUp(this.#gap);
    this.#flush();
    // With names ignored the gap is never reset, and damage leaves the true count unknown.
    if (!this.#ignoreNames || this.#gap > 0 || this.#count % 2 === 0) return;
    const message = `The input has ${this.#count} reads, expected an even number`;
    this.#findings.add("error", "missing-mate", undefined, () => ({
      message,
      source: this.#source,
    }));
  }

  abandon(): void {
    this.#flush();
  }

  wants(): boolean {
    return true;
  }
}
