import { checkInteger, checkOptions, grouped } from "../internal/errors.ts";

/** Options for {@linkcode ProgressLogger}. */
export interface ProgressLoggerOptions {
  /** How many records pass between messages. Default: 100,000. */
  every?: number;
  /** The first word of a message. Default: `"Read"`. */
  verb?: string;
  /** What is counted. Default: `"records"`. */
  noun?: string;
}

/**
 * Counts records, and now and then says how many have passed and where on the genome the last was.
 *
 * @example Usage
 * ```ts
 * import { ProgressLogger } from "@seqs/bio/io";
 * import { readSam } from "@seqs/bio/sam";
 *
 * using progress = new ProgressLogger(console.error, { noun: "alignments" });
 * for await (const record of readSam("examples/aligned.bam")) progress.record(record);
 * ```
 */
export class ProgressLogger implements Disposable {
  #print: (message: string) => void;
  #every: number;
  #verb: string;
  #noun: string;
  #count = 0;
  #logged = 0;
  #contig: string | undefined;
  #start: number | undefined;

  /** Makes a logger that hands each message to `print`. */
  constructor(print: (message: string) => void, options: ProgressLoggerOptions = {}) {
    if (typeof print !== "function") {
      throw new TypeError(`Cannot print with ${typeof print}: expected a function`);
    }
    this.#print = print;
    this.#every = checkInteger("every", checkOptions(options).every ?? 100_000, 1);
    this.#verb = options.verb ?? "Read";
    this.#noun = options.noun ?? "records";
  }

  /** How many records have passed. */
  get count(): number {
    return this.#count;
  }

  /**
   * Counts one record, such as an alignment, a variant or a region, and tells whether that made a
   * message. `start` is 0-based; the message shows it 1-based, as a region string does.
   */
  record(place: { readonly contig?: string; readonly start?: number } = {}): boolean {
    this.#contig = place.contig;
    this.#start = place.start;
    return ++this.#count % this.#every === 0 && this.flush();
  }

  /** Reports the last record unless that has been done, and tells whether it made a message. */
  flush(): boolean {
    if (this.#logged === this.#count) return false;
    this.#logged = this.#count;
    const position = (this.#start ?? -1) < 0 ? "" : `:${grouped(this.#start! + 1)}`;
    const place = this.#contig ? `: ${this.#contig}${position}` : "";
    this.#print(`${this.#verb} ${grouped(this.#count)} ${this.#noun}${place}`);
    return true;
  }

  /** Reports the last record. */
  [Symbol.dispose](): void {
    this.flush();
  }
}
