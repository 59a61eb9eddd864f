import { quote } from "../internal/errors.ts";
import { type Contig, isSameContig } from "./contig.ts";
import type { ContigTable } from "./contig_table.ts";
import { stringifySqLine } from "./sq_line.ts";

/** Returns a dictionary that makes an object of a contig only when it is asked for one. */
export let dictionaryOver: (table: ContigTable) => SequenceDictionary;

/** These make no object, and so suit work that visits every contig. The index must be valid. */
export let nameAt: (dictionary: SequenceDictionary, index: number) => string;
export let lengthAt: (dictionary: SequenceDictionary, index: number) => number;

/**
 * The contigs of a reference, in order. It does not change: to edit one, make another from its
 * contigs.
 *
 * @example Usage
 * ```ts
 * import { SequenceDictionary } from "@seqs/bio/region";
 * import assert from "node:assert/strict";
 *
 * const dictionary = new SequenceDictionary([
 *   { name: "1", length: 101, aliases: ["chr1"] },
 *   { name: "MT", length: 16569, topology: "circular" },
 * ]);
 * assert.equal(dictionary.get("chr1"), dictionary.get(0));
 *
 * const labelled = new SequenceDictionary(
 *   dictionary.contigs.map((contig) => ({ ...contig, assembly: "GRCh37" })),
 * );
 * assert.equal(labelled.get("MT")?.assembly, "GRCh37");
 * assert.ok(labelled.isSame(dictionary));
 * ```
 */
export class SequenceDictionary implements Iterable<Contig> {
  /** The contigs, in the order that alignments are sorted by. */
  declare readonly contigs: readonly Contig[];
  /** Missing while the contigs are still only in the table. */
  #contigs: readonly Contig[] | undefined;
  #table: ContigTable | undefined;
  #made = new Map<number, Contig>();
  #indexes = new Map<string, number>();
  /** Region strings are looked up as names too, and most are too long to be worth hashing. */
  #longest = 0;

  static {
    dictionaryOver = (table) => {
      const dictionary = new SequenceDictionary();
      dictionary.#table = table;
      dictionary.#contigs = undefined;
      return dictionary;
    };
    nameAt = (of, index) => of.#table?.name(index) ?? of.#contigs![index]!.name;
    lengthAt = (of, index) => of.#table?.length(index) ?? of.#contigs![index]!.length;
  }

  /** Names must differ. An alias that is another contig's name, or alias too, is not looked up. */
  constructor(contigs: Iterable<Contig> = []) {
    // An own property, so that copies, JSON and deep comparisons see it.
    Object.defineProperty(this, "contigs", { enumerable: true, get: () => this.#all() });
    this.#contigs = Object.freeze(Array.from(contigs, (contig) => Object.freeze({ ...contig })));
    this.contigs.forEach(({ name, length }, index) => {
      if (typeof name !== "string") {
        throw new TypeError(`Cannot use contig ${index}: its name is ${name}, expected a string`);
      }
      if (!Number.isSafeInteger(length) || length < 0) {
        const reason = `its length is ${length}, expected a whole number of 0 or more`;
        throw new RangeError(`Cannot use the contig ${quote(name)}: ${reason}`);
      }
      if (this.#indexes.has(name)) {
        throw new TypeError(`Cannot use the contig ${quote(name)}: an earlier one has that name`);
      }
      this.#indexes.set(name, index);
    });
    this.contigs.forEach(({ aliases = [] }, index) => {
      for (const alias of aliases) {
        const owner = this.#indexes.get(alias) ?? index;
        if (this.contigs[owner]?.name === alias) continue;
        this.#indexes.set(alias, owner === index ? index : -1);
      }
    });
    for (const { length } of this.#indexes.keys()) this.#longest = Math.max(this.#longest, length);
  }

  /** The number of contigs. */
  get size(): number {
    return this.#table?.size ?? this.#contigs!.length;
  }

  /** Returns the contig with a name, an alias or a 0-based index. */
  get(key: string | number): Contig | undefined {
    const index = typeof key === "number" ? key : this.indexOf(key);
    if (this.#contigs) return this.#contigs[index];
    if (!Number.isInteger(index) || index < 0 || index >= this.size) return;
    let contig = this.#made.get(index);
    if (!contig) this.#made.set(index, contig = this.#make(index));
    return contig;
  }

  #make(index: number): Contig {
    return Object.freeze(this.#table!.contig(index));
  }

  #all(): readonly Contig[] {
    return this.#contigs ??= Object.freeze(
      Array.from({ length: this.size }, (_, index) => this.#made.get(index) ?? this.#make(index)),
    );
  }

  /** Tells whether a contig has this name or alias. */
  has(name: string): boolean {
    return this.indexOf(name) >= 0;
  }

  /** Returns the 0-based index of the contig with a name or alias, or -1. */
  indexOf(name: string): number {
    if (this.#table) return typeof name === "string" ? this.#table.indexOf(name) : -1;
    return name?.length > this.#longest ? -1 : this.#indexes.get(name) ?? -1;
  }

  /** Tells whether both have the same sequences in the same order, by {@linkcode isSameContig}. */
  isSame(other: SequenceDictionary): boolean {
    return this.size === other.size &&
      this.contigs.every((contig, index) => isSameContig(contig, other.contigs[index]!));
  }

  /** Yields the contigs. */
  [Symbol.iterator](): Iterator<Contig> {
    return this.contigs[Symbol.iterator]();
  }

  /** Returns the `@SQ` lines of a SAM header, each with its line feed. */
  toString(): string {
    return this.contigs.map((contig) => `${stringifySqLine(contig)}\n`).join("");
  }
}
