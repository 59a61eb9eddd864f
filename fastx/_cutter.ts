import { stemLength } from "../fastq/mates.ts";
import { type ReadSegment, ReadStructure, type SegmentKind } from "../fastq/read_structure.ts";
import { umiMarks } from "../fastq/umi.ts";
import { isBlank, startsWith } from "../internal/ascii.ts";
import { quote } from "../internal/errors.ts";
import * as slot from "../internal/slots.ts";
import type { Batch } from "../io/batch.ts";
import { type BatchPacker, MOST_MATES } from "../io/batch_packer.ts";
import type { ExtractUmisOptions } from "./extract_umis.ts";
import { nameAt } from "./mate_check.ts";

const { HEADER, HEADER_END, ID_END, QUALITY, SEQUENCE, STRIDE } = slot;

/** Options for everything that cuts reads by their structure. */
type CutOptions = Omit<ExtractUmisOptions, "missing" | "strip" | "strict">;

/** A segment of one of the mates. */
export interface Part extends ReadSegment {
  mate: number;
}

const TAGS = { B: ["BC", "QT"], C: ["CR", "CY"], M: ["RX", "QX"] } as const;

/** Cuts mates down to their templates, each a read of its own, and moves the rest to their names. */
export class Cutter {
  readonly structures: ReadStructure[];
  readonly templates: Part[];
  /** Whether the records can stay where they lie: no new names, and no mate cut in two. */
  readonly inPlace: boolean;
  #inId: Part[][];
  #inTags: { parts: Part[]; bases: string; qualities: string | undefined }[];
  #marks: { separator: string; joiner: string };
  #onExtra: CutOptions["onWarning"];
  #text = new Uint8Array(1024);
  #end = 0;

  /** With `keepBarcodes`, sample barcodes get a tag even where the options ask for none. */
  constructor(options: CutOptions, mates: number, keepBarcodes: boolean) {
    const given = [options.readStructure ?? []].flat();
    if (given.length > mates) {
      throw new RangeError(
        `Cannot use readStructure: got ${given.length}, expected at most ${mates}, one for each mate`,
      );
    }
    this.structures = Array.from(
      { length: mates },
      (_, i) => new ReadStructure(`${given[i] ?? "+T"}`),
    );
    this.templates = this.parts("T");
    if (this.templates.length === 0 || this.templates.length > MOST_MATES) {
      throw new RangeError(
        `Cannot use readStructure: ${this} has ${this.templates.length} templates, expected ` +
          `1 to ${MOST_MATES}. +T stands for the rest of a read`,
      );
    }
    this.#marks = umiMarks(options);
    this.#onExtra = options.onWarning;
    const { tag } = options;
    this.#inId = tag ? [] : [this.parts("C"), this.parts("M")].filter((parts) => parts.length > 0);
    this.#inTags = (["B", "C", "M"] as const)
      .filter((kind) => tag || (kind === "B" && keepBarcodes))
      .map((kind) => ({
        parts: this.parts(kind),
        bases: `\t${TAGS[kind][0]}:Z:`,
        qualities: tag ? `\t${TAGS[kind][1]}:Z:` : undefined,
      }))
      .filter(({ parts }) => parts.length > 0);
    this.inPlace = this.#inId.length + this.#inTags.length === 0 &&
      this.structures.every((structure) => structure.segmentsOf("T").length < 2);
  }

  toString(): string {
    return this.structures.join(" ");
  }

  parts(kind: SegmentKind): Part[] {
    return this.structures.flatMap((structure, mate) =>
      structure.segmentsOf(kind).map((segment) => ({ ...segment, mate }))
    );
  }

  /** Of the mates from `first` on, returns the index of one too short for its structure, or -1. */
  findShort(batch: Batch, first: number): number {
    for (let mate = 0; mate < this.structures.length; mate++) {
      const structure = this.structures[mate]!;
      const index = first + mate;
      const size = batch.size(index);
      if (size < structure.minLength) return index;
      if (batch.size(index, QUALITY) !== size && batch.format === "fastq") {
        const reason = `Cannot cut ${quote(batch.id(index))}: it is in colour space`;
        throw batch.error(index, "color-space", reason);
      }
      if (size > (structure.fixedLength ?? size) && this.#onExtra) {
        const reason = `${quote(batch.id(index))} has ${size} bases, and those past ${structure} ` +
          "are dropped, in later reads too. End the structure in +T to keep them, or +S to say so";
        this.#onExtra(batch.error(index, "extra-bases", reason));
        this.#onExtra = undefined;
      }
    }
    return -1;
  }

  /** Words why a read is too short. */
  shortfall(batch: Batch, index: number): string {
    const structure = this.structures[index % this.structures.length]!;
    return `${quote(batch.id(index))} has ${batch.size(index)} bases, and ${structure} needs ` +
      structure.minLength;
  }

  /** Packs the templates of the mates from `first` on, under their new names. */
  pack<T>(packer: BatchPacker<T>, batch: Batch<T>, first: number): void {
    const { offsets } = batch;
    for (const { mate, start, length } of this.templates) {
      const index = first + mate;
      const header = this.#header(batch, first, index);
      const size = batch.size(index);
      narrow(batch, index, start, length);
      packer.add(batch, index, header);
      // The other templates need the whole read again.
      for (let field = SEQUENCE; field <= lastField(batch); field += 2) {
        const at = index * STRIDE + field;
        offsets[at + 1] = (offsets[at]! -= start) + size;
      }
    }
  }

  #header(batch: Batch, first: number, index: number): Uint8Array {
    const { bytes } = batch;
    const start = batch.at(index, HEADER);
    // A last `.1` is a mate's number only where another mate has another.
    let dots = false;
    for (let other = first + 1; other < first + this.structures.length; other++) {
      dots ||= bytes[batch.at(first, ID_END) - 1] !== bytes[batch.at(other, ID_END) - 1];
    }
    const stemEnd = start + stemLength(nameAt(batch, index), dots);
    this.#end = 0;
    this.#copy(bytes, start, stemEnd);
    for (const parts of this.#inId) {
      this.#join(batch, first, parts, SEQUENCE, this.#marks.separator, this.#marks.joiner);
    }
    this.#copy(bytes, stemEnd, batch.at(index, HEADER_END));
    for (const { parts, bases, qualities } of this.#inTags) {
      checkUntagged(batch, index, bases.slice(1));
      // The SAM tags specification joins bases with a hyphen and qualities with a space.
      this.#join(batch, first, parts, SEQUENCE, bases, "-");
      if (qualities && batch.format === "fastq") {
        this.#join(batch, first, parts, QUALITY, qualities, " ");
      }
    }
    return this.#text.subarray(0, this.#end);
  }

  #join(
    batch: Batch,
    first: number,
    parts: Part[],
    field: number,
    lead: string,
    joiner: string,
  ): void {
    for (const { mate, start, length } of parts) {
      this.#reserve(lead.length);
      for (let i = 0; i < lead.length; i++) this.#text[this.#end++] = lead.charCodeAt(i);
      lead = joiner;
      const from = batch.at(first + mate, field) + start;
      this.#copy(batch.bytes, from, length ? from + length : batch.at(first + mate, field + 1));
    }
  }

  #copy(bytes: Uint8Array, from: number, to: number): void {
    this.#reserve(to - from);
    const text = this.#text;
    let end = this.#end;
    while (from < to) text[end++] = bytes[from++]!;
    this.#end = end;
  }

  #reserve(size: number): void {
    if (this.#end + size <= this.#text.length) return;
    const larger = new Uint8Array((this.#end + size) * 2);
    larger.set(this.#text);
    this.#text = larger;
  }
}

function lastField(batch: Batch): number {
  return batch.format === "fastq" ? QUALITY : SEQUENCE;
}

/** Leaves a record only `length` bases, or all, from `start` on. */
export function narrow(batch: Batch, index: number, start: number, length?: number): void {
  const { offsets } = batch;
  for (let field = SEQUENCE; field <= lastField(batch); field += 2) {
    const at = index * STRIDE + field;
    offsets[at]! += start;
    if (length !== undefined) offsets[at + 1] = offsets[at]! + length;
  }
}

/** Throws if a header has a tag, such as `RX:Z:`, that is about to be added. */
export function checkUntagged(batch: Batch, index: number, tag: string): void {
  const { bytes } = batch;
  for (
    let at = batch.at(index, ID_END), end = batch.at(index, HEADER_END);
    at + tag.length < end;
    at++
  ) {
    if (!isBlank(bytes[at]) || !startsWith(bytes, tag, at + 1)) continue;
    const reason = `Cannot tag ${quote(batch.id(index))}: it has ${tag.slice(0, 2)} already`;
    throw batch.error(index, "tag-exists", reason);
  }
}
