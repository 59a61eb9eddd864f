/** The bases that CRAM leaves out, checked before they are used (CRAM 3, section 11). */

import type { IndexedFasta } from "../../fasta/indexed_fasta.ts";
import { ParseError, quote } from "../../internal/errors.ts";
import { loadHash } from "../../internal/hash.ts";
import type { Contig } from "../../region/contig.ts";
import type { SequenceDictionary } from "../../region/dictionary.ts";
import type { ReadSamOptions } from "../read.ts";
import { Damage } from "./cursor.ts";
import type { Slice } from "./slice.ts";

/** The most that is read at once for a checksum, and for records that come in order. */
const [HASHED_AT_ONCE, READ_AHEAD] = [4 << 20, 64 << 10];

/** A window on the reference that moves with the records. Positions are 0-based and half-open. */
export class Reference {
  /** In upper case. After a `load`, a position past them is past the end of the contig. */
  bases: Uint8Array = new Uint8Array();
  /** The position of the first of them. */
  start = 0;
  /** The contig and the end of what may be used without a `load`. */
  #contig = -1;
  #end = 0;

  #dictionary: SequenceDictionary;
  #options: ReadSamOptions;
  #fasta: IndexedFasta | undefined;
  #slice: Slice | undefined;
  #embedded: Uint8Array | undefined;
  #isSliceChecked = false;
  #checkedContigs = new Set<number>();

  constructor(dictionary: SequenceDictionary, options: ReadSamOptions) {
    this.#dictionary = dictionary;
    this.#options = options;
  }

  /** Starts on a slice. Nothing is opened or read until one of its records needs it. */
  enter(slice: Slice, embedded: Uint8Array | undefined): void {
    this.#slice = slice;
    this.#embedded = embedded;
    this.#isSliceChecked = false;
    this.#contig = -1;
  }

  covers(contig: number, start: number, end: number): boolean {
    return contig === this.#contig && start >= this.start && end <= this.#end;
  }

  /** Moves the window so that it covers a stretch. */
  async load(index: number, start: number, end: number): Promise<void> {
    const contig = this.#dictionary.get(index);
    if (!contig || start < 0) throw new Damage("a record with no position needs the reference");
    if (this.#embedded) return await this.#loadEmbedded(index, contig, start, end);
    const stored = await this.#find(contig);
    const slice = this.#slice!;
    const [from, to] = [Math.max(slice.start - 1, 0), slice.start - 1 + slice.span];
    if (
      slice.md5 && slice.referenceId >= 0 && start >= from && Math.min(end, contig.length) <= to
    ) {
      if (!this.#isSliceChecked) await this.#check(index, stored, from, to, slice.md5);
      this.#isSliceChecked = true;
      if (!this.covers(index, start, end)) await this.#move(index, stored, start, end, to);
      return;
    }
    // The slice has no checksum for these bases, so the header has to vouch for the whole contig.
    if (!this.#checkedContigs.has(index)) {
      if (stored.length !== contig.length) {
        throw this.#wrong(`${quote(contig.name)} has ${stored.length} bases`, contig.length);
      }
      if (contig.md5) await this.#check(index, stored, 0, stored.length, contig.md5);
      this.#checkedContigs.add(index);
    }
    await this.#move(index, stored, start, end, Infinity);
  }

  /** Closes the reference, unless it was given open. */
  async close(): Promise<void> {
    if (this.#fasta !== this.#options.reference) await this.#fasta?.close();
  }

  async #loadEmbedded(index: number, contig: Contig, start: number, end: number): Promise<void> {
    const { md5, span, start: first } = this.#slice!;
    const bases = this.#embedded!;
    if (!this.#isSliceChecked && md5) {
      if ((await loadHash("md5")).hex(bases.subarray(0, span)) !== md5) {
        throw new Damage("the reference in a slice fails its MD5");
      }
    }
    this.#isSliceChecked = true;
    this.#show(index, first - 1, bases, contig.length);
    if (this.covers(index, start, Math.min(end, contig.length))) return;
    throw new Damage("a record lies outside the reference in its slice");
  }

  /** Reads ahead as far as `most`, but only if the records seem to come in order. */
  async #move(
    index: number,
    stored: Contig,
    start: number,
    end: number,
    most: number,
  ): Promise<void> {
    const isNext = index === this.#contig && start >= this.start && start < this.#end + 4096;
    const ahead = isNext ? READ_AHEAD : 0;
    await this.#read(index, stored, start, Math.max(end, Math.min(end + ahead, most)));
  }

  async #read(index: number, { name, length }: Contig, start: number, end: number): Promise<void> {
    this.#options.signal?.throwIfAborted();
    const region = { contig: name, start, end: Math.min(end, length) };
    const bases = start < region.end ? await this.#fasta!.bytes(region) : new Uint8Array();
    this.#show(index, start, bases, length);
  }

  #show(index: number, start: number, bases: Uint8Array, contigLength: number): void {
    for (let i = 0; i < bases.length; i++) if (bases[i]! >= 0x61) bases[i]! -= 32;
    this.bases = bases;
    this.start = start;
    this.#contig = index;
    this.#end = start + bases.length < contigLength ? start + bases.length : Infinity;
  }

  async #check(
    index: number,
    stored: Contig,
    from: number,
    to: number,
    md5: string,
  ): Promise<void> {
    const hasher = (await loadHash("md5")).start();
    for (let at = from; at < Math.min(to, stored.length); at += HASHED_AT_ONCE) {
      await this.#read(index, stored, at, Math.min(at + HASHED_AT_ONCE, to));
      hasher.update(this.bases);
    }
    const actual = hasher.hex();
    if (actual === md5.toLowerCase()) return;
    throw this.#wrong(`${quote(`${stored.name}:${from + 1}-${to}`)} has the MD5 ${actual}`, md5);
  }

  /** Returns the reference's own entry for a contig of the header. */
  async #find({ name, aliases = [], md5, uri }: Contig): Promise<Contig> {
    const { reference, signal, onWarning, name: source } = this.#options;
    if (reference === undefined) {
      const clues = [md5 && `MD5 ${quote(md5)}`, uri && `once at ${quote(uri, 300)}`];
      const reason = "Cannot read this CRAM without the FASTA that it was made with: " +
        `give it as the \`reference\` option. It has ${
          [quote(name), ...clues.filter(Boolean)].join(", ")
        }`;
      throw new ParseError("missing-reference", reason, { source });
    }
    if (!this.#fasta) {
      const { IndexedFasta } = await import("../../fasta/indexed_fasta.ts");
      this.#fasta = reference instanceof IndexedFasta
        ? reference
        : await IndexedFasta.open(reference, { signal, onWarning });
    }
    const { dictionary, names } = this.#fasta;
    const index = [name, ...aliases].map((name) => dictionary.indexOf(name)).find((i) => i >= 0);
    if (index !== undefined) return dictionary.get(index)!;
    const listed = names.slice(0, 3).map((name) => quote(name)).join(", ") || "no contigs";
    throw this.#wrong(`it has ${listed}${names.length > 3 ? " and more" : ""}`, quote(name));
  }

  #wrong(actual: string, expected: string | number): ParseError {
    const reason = `Cannot read this CRAM with that reference: ${actual}, expected ${expected}. ` +
      "It needs the FASTA that it was made with";
    return new ParseError("wrong-reference", reason, { source: this.#options.name });
  }
}
