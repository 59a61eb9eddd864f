import { checkChoice, checkInteger, checkOptions, ParseError } from "../internal/errors.ts";
import { Slabs } from "../internal/slabs.ts";
import type { Batch } from "../io/batch.ts";
import { FileSet, type Member } from "../io/file_set.ts";
import type { Reader } from "../io/reader.ts";
import type { Records } from "../io/records.ts";
import type { Writing } from "../io/write_records.ts";
import { Dealer } from "./_dealer.ts";
import { fastxWriting } from "./format.ts";
import { toReader } from "./operation.ts";
import { PartPaths } from "./part_paths.ts";
import type { FastxLike, FastxRecord } from "./record.ts";
import { scatter } from "./scatter.ts";
import type { SplitOptions, SplitPart } from "./split_options.ts";

/**
 * Writes records to several files, all or none, and returns what went into each. Every record goes
 * whole into one part, with its mates, and within a part they keep their order. The input is read
 * once, and no FASTA record is held in memory.
 *
 * @example Usage
 * ```ts
 * import { readFastx, split } from "@seqs/bio/fastx";
 * import assert from "node:assert/strict";
 *
 * const output = `${await Deno.makeTempDir()}/{part}.fq.gz`;
 * const parts = await split(readFastx("examples/reads.fq.gz"), { output, records: 200 });
 * assert.deepEqual(parts.map(({ records }) => records), [200, 200, 100]);
 * ```
 */
export async function split(
  records: Records<FastxLike>,
  options: SplitOptions,
): Promise<SplitPart[]> {
  const reader = toReader(records);
  try {
    return await new Splitter(checkOptions(options), reader.mates).run(reader);
  } finally {
    await reader.close();
  }
}

interface Part extends SplitPart {
  /** One for each mate. */
  files: Member[];
}

/** Checks its options when made. `checkPath` may refuse to let an existing file be replaced. */
export class Splitter {
  readonly paths: PartPaths;
  /** The format of the records, once one has been seen. */
  format: "fasta" | "fastq";
  #options: SplitOptions;
  #mates: number;
  #checkPath: ((path: string) => void) | undefined;
  #writing: Writing<never>;
  #parts: Part[] = [];
  #dealer: Dealer<Part> | undefined;
  #current: Part | undefined;
  /** Parts that are complete once the batch in hand is written. */
  #filled: Part[] = [];

  constructor(options: SplitOptions, mates: number, checkPath?: (path: string) => void) {
    const { parts, records, bases, each, evenBy } = options;
    if ([parts, records, bases, each || undefined].filter((n) => n !== undefined).length !== 1) {
      throw new TypeError("Cannot split: expected just one of parts, records, bases and each");
    }
    checkInteger("parts", parts ?? 1, 1, 1_000_000);
    checkInteger("records", records ?? 1, 1);
    checkInteger("bases", bases ?? 1, 1);
    if (evenBy !== undefined) {
      checkChoice("evenBy", evenBy, ["records", "bases"]);
      if (!parts) throw new TypeError("Cannot use evenBy: it goes with the `parts` option");
    }
    this.paths = new PartPaths(options, mates);
    this.format = options.format ?? "fasta";
    this.#options = options;
    this.#mates = mates;
    this.#checkPath = checkPath;
    this.#writing = fastxWriting(options);
  }

  async run(reader: Reader<FastxRecord>): Promise<SplitPart[]> {
    const { parts, signal, onWarning } = this.#options;
    const slabs = new Slabs();
    const out = slabs.bytes();
    await FileSet.writing(this.#options, async (set) => {
      await reader.drain((batch) => {
        this.#write(set, batch, out);
        return set.drain();
      }, signal);
      if (parts) this.#dealer ??= this.#openAll(set, parts);
    }).finally(() => slabs.release());
    const empty = this.#parts.filter(({ records }) => records === 0).length;
    if (empty > 0) {
      const reason = `There are too few records for ${parts} parts, which leaves ${empty} empty`;
      onWarning?.(new ParseError("empty-part", reason));
    }
    return this.#parts.map(({ paths, records, bases }) => ({ paths, records, bases }));
  }

  #write(set: FileSet, batch: Batch, out: Uint8Array): void {
    this.format = batch.format;
    const files: Member[] = [];
    for (let i = 0; i < batch.length; i++) {
      const mate = i % this.#mates;
      if (mate === 0 && (i > 0 || batch.start === 0)) {
        this.#current = this.#choose(set, batch, i);
        this.#current.records++;
      }
      this.#current!.bases += batch.size(i);
      files.push(this.#current!.files[mate]!);
    }
    if (files.every((file) => file === files[0])) {
      for (const text of this.#writing.render(batch, out)) set.write(files[0]!, text);
    } else scatter(set, this.#writing, batch, files, out);
    for (const part of this.#filled.splice(0)) for (const file of part.files) set.end(file);
  }

  #choose(set: FileSet, batch: Batch, index: number): Part {
    const { parts, each, records = each ? 1 : Infinity, bases = Infinity } = this.#options;
    if (parts) return (this.#dealer ??= this.#openAll(set, parts)).lightest();
    const current = this.#current;
    if (current && current.records < records && current.bases < bases) return current;
    if (current) this.#filled.push(current);
    return this.#open(set, each ? this.paths.claim(batch, index) : undefined);
  }

  #openAll(set: FileSet, count: number): Dealer<Part> {
    while (this.#parts.length < count) this.#open(set);
    const by = this.#options.evenBy ?? (this.format === "fasta" ? "bases" : "records");
    return new Dealer(this.#parts, by);
  }

  #open(set: FileSet, id?: string): Part {
    const wanted = this.paths.of(this.#parts.length + 1, this.format, id);
    const paths = [...new Set(wanted)];
    const members = paths.map((path) => set.add(path));
    for (const { staged } of members) if (staged.replaces) this.#checkPath?.(staged.path);
    const files = wanted.map((path) => members[paths.indexOf(path)]!);
    const part = { paths, records: 0, bases: 0, files };
    this.#parts.push(part);
    return part;
  }
}
