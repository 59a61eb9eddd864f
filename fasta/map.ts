import { checkChoice, checkOptions, ParseError, quote } from "../internal/errors.ts";
import type { Batch } from "../io/batch.ts";
import type { Destination } from "../io/destination.ts";
import { checkedHeader } from "../io/record_text.ts";
import type { Source } from "../io/source.ts";
import type { FastaStringifyOptions } from "./format.ts";
import { readFasta, type ReadFastaOptions } from "./read.ts";
import type { FastaLike, FastaRecord } from "./record.ts";
import { stringifyFasta, writeFasta, type WriteFastaOptions } from "./write.ts";

/** Options for {@linkcode FastaMap}. */
export interface FastaMapOptions {
  /** What a key is: the ID, or the whole header without `>` and spaces at its end. Default: `"id"`. */
  by?: "id" | "header";
  /**
   * What to do with a record whose key is taken: throw, or keep the first or the last, in the place
   * of the first, with a warning. Default: `"refuse"`.
   */
  duplicates?: "refuse" | "first" | "last";
  /** Called for each duplicate that is not refused. */
  onWarning?: (warning: ParseError) => void;
}

/** Options for {@linkcode FastaMap.read}. Here `layout` is on by default, to write back with. */
export interface ReadFastaMapOptions extends FastaMapOptions, ReadFastaOptions {}

/**
 * A FASTA file in memory: a `Map` from IDs or headers to sequences, in the order of the file. It
 * also remembers each record's description, comments and line width, and writes them back.
 *
 * @example Usage
 * ```ts
 * import { FastaMap } from "@seqs/bio/fasta";
 * import assert from "node:assert/strict";
 *
 * const genes = await FastaMap.read(new Blob([">a first\nATACT\n>b second\nAAAATT\n"]));
 * genes.set("b", genes.get("b")!.toLowerCase()).set("c", "GG").delete("a");
 * assert.equal(genes.toString(), ">b second\naaaatt\n>c\nGG\n");
 * ```
 */
export class FastaMap extends Map<string, string> {
  #options: Required<Omit<FastaMapOptions, "onWarning">> & FastaMapOptions;
  /** All but the sequence, for the keys that came as records. */
  #details = new Map<string, Omit<FastaRecord, "sequence">>();

  /** Takes records, `[key, sequence]` entries, or a map to copy, whose `by` is then the default. */
  constructor(
    records: Iterable<FastaLike | readonly [string, string]> = [],
    options: FastaMapOptions = {},
  ) {
    super();
    const isCopy = records instanceof FastaMap;
    const { by = isCopy ? records.#options.by : "id", duplicates = "refuse", onWarning } =
      checkOptions(options);
    this.#options = {
      by: checkChoice("by", by, ["id", "header"]),
      duplicates: checkChoice("duplicates", duplicates, ["refuse", "first", "last"]),
      onWarning,
    };
    for (const record of isCopy ? records.records() : records) {
      const isEntry = Array.isArray(record);
      this.add(
        isEntry ? { ...this.#detailsOf(record[0]), sequence: record[1] } : record as FastaLike,
      );
    }
  }

  /** Reads a whole file. A duplicate is a `ParseError` that names both lines. */
  static async read(source: Source, options: ReadFastaMapOptions = {}): Promise<FastaMap> {
    const map = new FastaMap([], options);
    const reader = readFasta(source, {
      ...options,
      signal: options.signal,
      layout: options.layout ?? true,
    });
    const lines = new Map<string, number>();
    for await (const lent of reader.batches({ reuse: true })) {
      const batch = lent as Batch<FastaRecord>;
      let index = 0;
      for (const record of batch) {
        const key = map.#keyOf(record);
        const first = lines.get(key);
        if (first === undefined) lines.set(key, batch.lineOf(index));
        map.#insert(key, record, (reason) => {
          return batch.error(index, "duplicate-id", `${reason}, first on line ${first}`);
        });
        index++;
      }
    }
    return map;
  }

  /** Adds a record at the end. If its key is taken, the `duplicates` option says what happens. */
  add(record: FastaLike): this {
    checkedHeader(record);
    const { id, description = "", sequence, comments, layout } = record;
    const whole = copyOf({ id, description, comments, layout }, sequence);
    this.#insert(this.#keyOf(whole), whole, (reason) => {
      return new ParseError("duplicate-id", reason, { recordId: id });
    });
    return this;
  }

  #insert(key: string, record: FastaRecord, toFault: (reason: string) => ParseError): void {
    const { by, duplicates, onWarning } = this.#options;
    if (this.has(key)) {
      const fault = toFault(`The ${by === "id" ? "ID" : "header"} ${quote(key)} is repeated`);
      if (duplicates === "refuse") {
        const advice = 'Setting the `duplicates` option to "first" or "last" keeps one';
        throw new ParseError(fault.code, `${fault.reason}. ${advice}`, fault);
      }
      onWarning?.(fault);
      if (duplicates === "first") return;
    }
    const { sequence, ...details } = record;
    super.set(key, sequence);
    this.#details.set(key, details);
  }

  #keyOf({ id, description, layout }: FastaRecord): string {
    if (this.#options.by === "id") return id;
    return `${id}${layout?.separator || " "}${description}`.replace(/(?<![ \t])[ \t]+$/, "");
  }

  #detailsOf(key: string): Omit<FastaRecord, "sequence"> {
    const known = this.#details.get(key);
    if (known) return known;
    const at = this.#options.by === "header" ? key.search(/[ \t]/) : -1;
    if (at < 0) return { id: key, description: "" };
    const details = { id: key.slice(0, at), description: key.slice(at + 1) };
    return key[at] === "\t" ? { ...details, layout: { separator: "\t" } } : details;
  }

  /**
   * Changes a record's sequence and nothing else of it, or adds a record at the end. What would not
   * read back, such as an ID with a space, is a `TypeError`.
   */
  override set(key: string, sequence: string): this {
    if (typeof key !== "string" || /[ \t]$/.test(key)) {
      const reason = `got ${JSON.stringify(key)}, expected a string with no space at its end`;
      throw new TypeError(`Cannot use the key: ${reason}`);
    }
    checkedHeader({ ...this.#detailsOf(key), sequence });
    return super.set(key, sequence);
  }

  /** Removes a record, and tells whether it was there. */
  override delete(key: string): boolean {
    this.#details.delete(key);
    return super.delete(key);
  }

  /** Removes all records. */
  override clear(): void {
    this.#details.clear();
    super.clear();
  }

  /** Returns a copy of the whole record that has a key. */
  record(key: string): FastaRecord | undefined {
    return this.has(key) ? copyOf(this.#detailsOf(key), this.get(key)!) : undefined;
  }

  /** Yields a copy of each record, in order. */
  *records(): Generator<FastaRecord, void, undefined> {
    for (const key of this.keys()) yield this.record(key)!;
  }

  /** Writes the records as `writeFasta` does. The file may be the one they were read from. */
  write(destination: Destination, options: WriteFastaOptions = {}): Promise<number> {
    return writeFasta(destination, this.records(), options);
  }

  /** Returns the records as FASTA text. */
  override toString(options: FastaStringifyOptions = {}): string {
    return stringifyFasta(this.records(), options);
  }
}

function copyOf(details: Omit<FastaRecord, "sequence">, sequence: string): FastaRecord {
  const { id, description, comments, layout } = details;
  const record: FastaRecord = { id, description, sequence };
  if (comments) record.comments = [...comments];
  if (layout) record.layout = { ...layout };
  return record;
}
