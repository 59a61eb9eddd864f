import { ByteTable } from "../internal/byte_table.ts";
import { ParseError, quote } from "../internal/errors.ts";
import { Keys } from "../internal/keys.ts";
import { RepeatSieve } from "../internal/repeat_sieve.ts";
import type { Slabs } from "../internal/slabs.ts";
import { HEADER, HEADER_END, ID_END } from "../internal/slots.ts";
import { type Batch, BATCH_CAPACITY } from "./batch.ts";
import type { Findings } from "./findings.ts";
import type { Reader } from "./reader.ts";

/** Finds the empty and the repeated IDs of one FASTA or FASTQ file. */
export class IdCheck {
  #findings: Findings;
  #interleaved: boolean;
  #keys: Keys;
  /** The line on which each ID first stood. */
  #lines = new ByteTable("The `lowMemory` option needs far less", { values: true });
  #sieve: RepeatSieve | undefined;
  /** The line of the record before, while it may still get a mate of the same name. */
  #unpaired = 0;
  /** The members of an archive count their lines apart. Here, each goes on from the one before. */
  #members: { source: string | undefined; linesBefore: number }[] = [];
  #lastLine = 0;

  constructor(findings: Findings, slabs: Slabs, options: { interleaved?: boolean }) {
    this.#findings = findings;
    this.#interleaved = options.interleaved ?? false;
    this.#keys = new Keys(slabs, BATCH_CAPACITY);
  }

  /** Makes a first pass, after which only suspect IDs are kept. Returns the records it saw. */
  async sift(reader: Reader<unknown>): Promise<number> {
    const sieve = this.#sieve = new RepeatSieve();
    let records = 0;
    let last: string | undefined;
    try {
      await reader.drain((batch) => {
        records += batch.finished;
        const keys = this.#load(batch);
        for (let i = 0; i < keys.length; i++) {
          // Mates that share an ID must not make every ID of a file suspect.
          const id = this.#interleaved ? batch.id(i) : undefined;
          const isMate = id !== undefined && id === last;
          last = isMate ? undefined : id;
          if (!isMate) sieve.add(keys, i);
        }
      });
    } catch (error) {
      // The second pass will stop at the same fault, and report it.
      if (!(error instanceof ParseError)) throw error;
    }
    sieve.finish();
    return records;
  }

  check(batch: Batch): void {
    const keys = this.#load(batch);
    const lines = this.#lines;
    const sieve = this.#sieve;
    if (!sieve) lines.prefetch(keys);
    const linesBefore = keys.length > 0 ? this.#linesBefore(batch) : 0;
    for (let i = 0; i < keys.length; i++) {
      const line = this.#lastLine = linesBefore + batch.lineOf(i);
      const unpaired = this.#unpaired;
      this.#unpaired = line;
      if (batch.at(i, ID_END) === batch.at(i, HEADER)) this.#reportEmpty(batch, i);
      else if (!sieve || sieve.isSuspect(keys, i)) {
        const { size } = lines;
        const entry = lines.add(keys, i);
        if (lines.size > size) lines.setValue(entry, line);
        else if (this.#interleaved && lines.value(entry) === unpaired) this.#unpaired = 0;
        else this.#reportRepeat(batch, i, lines.value(entry), lines.value(entry) === unpaired);
      }
    }
  }

  #linesBefore(batch: Batch): number {
    const source = batch.sourceOf(0);
    const last = this.#members.at(-1);
    if (last && last.source === source && last.linesBefore + batch.lineOf(0) > this.#lastLine) {
      return last.linesBefore;
    }
    this.#members.push({ source, linesBefore: this.#lastLine });
    return this.#lastLine;
  }

  /** A long FASTA record is in several batches, and counts in the one where it ends. */
  #load({ bytes, offsets, finished }: Batch): Keys {
    return this.#keys.load({ bytes, offsets, length: finished }, HEADER, ID_END);
  }

  #reportEmpty(batch: Batch, index: number): void {
    const isBare = batch.at(index, HEADER_END) === batch.at(index, HEADER);
    const message = isBare ? "The header is empty" : "The header has no ID before its description";
    this.#findings.addAt("error", "empty-id", batch, index, () => message);
  }

  #reportRepeat(batch: Batch, index: number, first: number, isNext: boolean): void {
    const advice = isNext && batch.format === "fastq"
      ? ". The `interleaved` option is for mates"
      : "";
    const describe = (id: string): string => {
      const member = this.#members.findLast(({ linesBefore }) => linesBefore < first)!;
      const [before, here] = [first - member.linesBefore, batch.lineOf(index)];
      const places = member === this.#members.at(-1)
        ? `lines ${before} and ${here}`
        : `line ${before} of ${quote(member.source ?? "")} and line ${here}`;
      return `The ID ${id} is repeated, at ${places}${advice}`;
    };
    this.#findings.addAt("error", "duplicate-id", batch, index, describe);
  }
}
