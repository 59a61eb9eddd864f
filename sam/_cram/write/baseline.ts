/** The reference that reads are written against (CRAM 3, section 11). */

import { IndexedFasta } from "../../../fasta/indexed_fasta.ts";
import { breathe } from "../../../internal/breathe.ts";
import { ParseError, quote } from "../../../internal/errors.ts";
import { loadHash } from "../../../internal/hash.ts";
import { nearest } from "../../../internal/nearest.ts";
import { nameOf } from "../../../io/source.ts";
import type { Contig } from "../../../region/contig.ts";
import * as bam from "../../bam_layout.ts";
import { SAM_FLAGS } from "../../flags.ts";
import type { SamHeader } from "../../header.ts";
import type { WriteSamOptions } from "../../write.ts";
import type { Extent } from "../container.ts";
import { Bytes } from "./bytes.ts";
import type { Draft } from "./draft.ts";
import { ALIGNED } from "./features.ts";

/** Bases are fetched and kept in pages, so that memory depends on neither order nor genome. */
const PAGE_SIZE = 8192;
const MOST_PAGES = 2048;
const HASHED_AT_ONCE = 256 * 1024;

function toUpperCase(bases: Uint8Array): Uint8Array {
  for (let i = 0; i < bases.length; i++) {
    if (bases[i]! >= 0x61 && bases[i]! <= 0x7a) bases[i]! -= 32;
  }
  return bases;
}

export class Baseline {
  #fasta: IndexedFasta;
  #options: WriteSamOptions;
  #header: SamHeader;
  /** The contigs whose MD5 has been taken from these very bases. */
  #checked = new Set<string>();
  #pages = new Map<number, Uint8Array>();
  #expected = new Bytes();

  private constructor(fasta: IndexedFasta, header: SamHeader, options: WriteSamOptions) {
    this.#fasta = fasta;
    this.#header = header;
    this.#options = options;
  }

  static async open(header: SamHeader, options: WriteSamOptions): Promise<Baseline | undefined> {
    const { reference, signal, threads } = options;
    if (reference === undefined) return;
    const isOpen = reference instanceof IndexedFasta;
    const fasta = isOpen ? reference : await IndexedFasta.open(reference, { signal, threads });
    return new Baseline(fasta, header, options);
  }

  /** Checks the contigs' lengths, and returns the header's text with the `M5` that each must have. */
  async headerText(): Promise<string> {
    const added = new Map<string, string>();
    for (const { name, length, md5 } of this.#header.dictionary) {
      const actual = this.#fasta.dictionary.get(name)?.length;
      if (actual === undefined) continue;
      if (actual !== length) throw this.#wrong(`${quote(name)} has ${actual} bases`, length);
      if (md5 !== undefined) continue;
      added.set(name, await this.#md5(name));
      this.#checked.add(name);
    }
    return this.#header.text.replace(/^@SQ\t[^\n]*/gm, (line) => {
      const md5 = added.get(/\tSN:([^\t]+)/.exec(line)?.[1] ?? "");
      return md5 && !line.includes("\tM5:") ? `${line.trimEnd()}\tM5:${md5}` : line;
    });
  }

  /** Makes sure that the reference has a contig that records lie on, with the header's MD5. */
  async check({ name, md5 }: Contig): Promise<void> {
    if (this.#checked.has(name)) return;
    if (!this.#fasta.dictionary.has(name)) {
      const near = nearest(name, this.#fasta.names);
      const reason = `Cannot write CRAM: the reference has no sequence ${quote(name)}` +
        (near === undefined ? "" : `, though it has ${quote(near)}`);
      throw this.#fault("missing-reference", reason);
    }
    const actual = await this.#md5(name);
    if (actual !== md5?.toLowerCase()) {
      throw this.#wrong(`${quote(name)} has the MD5 ${actual}`, md5);
    }
    this.#checked.add(name);
  }

  /** Returns the MD5 of the stretch that a slice on one contig covers. */
  async digest({ referenceId, start, span }: Extent): Promise<Uint8Array> {
    const contig = this.#header.dictionary.get(referenceId)!.name;
    const hex = await this.#md5(contig, start - 1, start - 1 + span);
    return Uint8Array.from(hex.match(/../g)!, (pair) => parseInt(pair, 16));
  }

  /** Returns the reference base under each aligned base of the records, end to end. */
  async expected({ records: { buffer: bytes }, offsets }: Draft): Promise<Uint8Array> {
    const out = this.#expected;
    out.length = 0;
    for (const at of offsets) {
      if (bytes[at + bam.FLAG]! & SAM_FLAGS.unmapped) continue;
      if (bam.int32(bytes, at + bam.BASE_COUNT) === 0) continue;
      const contig = bam.int32(bytes, at + bam.CONTIG);
      let position = bam.int32(bytes, at + bam.START), next = bam.cigarAt(bytes, at);
      for (let left = bam.cigarCount(bytes, at); left > 0; left--, next += 4) {
        const code = bytes[next]! & 15;
        if (!(bam.CONSUMES_REFERENCE >> code & 1)) continue;
        const end = position + (bam.int32(bytes, next) >>> 4);
        while (ALIGNED >> code & 1 && position < end) {
          const from = position % PAGE_SIZE, to = Math.min(PAGE_SIZE, from + end - position);
          const key = (position - from) / PAGE_SIZE * this.#header.dictionary.size + contig;
          out.copy(
            this.#pages.get(key) ?? await this.#load(key, contig, position - from),
            from,
            to,
          );
          position += to - from;
        }
        position = end;
      }
    }
    return out.view;
  }

  /** Closes the file, unless it is the caller's. */
  async close(): Promise<void> {
    if (this.#fasta !== this.#options.reference) await this.#fasta.close();
  }

  async #load(key: number, index: number, start: number): Promise<Uint8Array> {
    const { name: contig, length } = this.#header.dictionary.get(index)!;
    const end = Math.min(start + PAGE_SIZE, length);
    const page = toUpperCase(await this.#fasta.bytes({ contig, start, end }));
    if (this.#pages.size >= MOST_PAGES) this.#pages.clear();
    this.#pages.set(key, page);
    return page;
  }

  async #md5(contig: string, start = 0, end = Infinity): Promise<string> {
    const hasher = (await loadHash("md5")).start();
    const last = Math.min(end, this.#fasta.dictionary.get(contig)!.length);
    for (; start < last; start += HASHED_AT_ONCE) {
      this.#options.signal?.throwIfAborted();
      const piece = { contig, start, end: Math.min(start + HASHED_AT_ONCE, last) };
      hasher.update(toUpperCase(await this.#fasta.bytes(piece)));
      await breathe();
    }
    return hasher.hex();
  }

  #wrong(actual: string, expected: unknown): ParseError {
    const reason = `Cannot write CRAM: the reference's ${actual}, and the header says ${expected}`;
    return this.#fault("wrong-reference", reason);
  }

  #fault(code: string, reason: string): ParseError {
    const { reference } = this.#options;
    const source = typeof reference === "string" || reference instanceof URL
      ? nameOf(reference)
      : undefined;
    const advice = "Give the FASTA that the reads were aligned to, or none";
    return new ParseError(code, `${reason}. ${advice}`, { source });
  }
}
