import { checkChoice, checkInteger, ParseError, type Position, quote } from "../internal/errors.ts";
import type { Destination } from "../io/destination.ts";
import type { ReadOptions } from "../io/input.ts";
import { joinOffset, type VirtualPlace } from "../io/virtual_offset.ts";
import { FIXED_DEPTH, FIXED_SHIFT, heightOf } from "./_bins.ts";
import { ContigDraft, writeContig } from "./_contig_draft.ts";
import { layOut, MAGIC } from "./_index_layout.ts";
import { NumberLog } from "./_number_log.ts";
import { ParsedIndex } from "./binning_index.ts";

/** Options for everything that builds a binning index. */
export interface BuildIndexOptions extends ReadOptions {
  /**
   * Whether to make CSI. By default it is made only where the usual format cannot do: for a contig
   * or a position past 2^29, or another `minShift`.
   */
  csi?: boolean;
  /** The smallest bins span 2^minShift bases. Default: 14. */
  minShift?: number;
  /** The longest header of BAM or BCF. Default: 64 MiB. */
  maxHeaderBytes?: number;
  /** The largest record. Default: 1 GiB. */
  maxRecordBytes?: number;
}

/** Options for everything that builds a binning index and writes it. */
export interface WriteIndexOptions extends BuildIndexOptions {
  /** Where the index goes. Default: beside the file. An extension such as `.csi` sets the format. */
  index?: Destination;
}

/** What a format of records tells the code that indexes it. */
export interface IndexSubject {
  /** The format to make unless CSI is needed or asked for. */
  format: "bai" | "csi" | "tbi";
  /** Names a contig, for messages. */
  contigName(contig: number): string;
  /** Says where the record that is being added is. */
  position(): Position;
  /** What to do about records that are out of order. */
  sortAdvice: string;
}

/** What is shown every record of a file, in order: a builder, or a check of an existing index. */
export interface RecordObserver {
  /**
   * Takes a record with 0-based, half-open bounds, and the place where it starts. A contig of -1
   * is none. A record with no length counts as one base, and one before its contig as at 0.
   */
  add(contig: number, start: number, end: number, place: VirtualPlace, isMapped?: boolean): void;
}

/** What is known of a file only once it has been read. */
export interface IndexEnding {
  /** The number of contigs, those without records too. */
  contigs: number;
  /** The length of the longest, if a header gives it. */
  longest?: number;
  /** Tabix's settings and names, which TBI must have. */
  auxiliary?: Uint8Array;
}

/** htslib reads no deeper index. */
const MOST_LEVELS = 9;

/** Builds BAI, CSI or TBI from sorted records. As in htslib, the contigs may come in any order. */
export class IndexBuilder implements RecordObserver {
  #subject: IndexSubject;
  #csi: boolean | undefined;
  #minShift: number;
  #width: number;
  /** The first position that the index cannot hold. */
  #limit: number;
  /** The finished contigs, where each one is among them, and the last window that any reaches. */
  #log = new NumberLog();
  #saved: number[] = [];
  #reach = 0;
  #draft: ContigDraft | undefined;
  #unplaced = 0;
  /** The record before: its contig, its start, and its first and last windows. */
  #contig = -1;
  #start = 0;
  #first = -1;
  #last = -1;

  constructor(subject: IndexSubject, options: BuildIndexOptions = {}) {
    this.#subject = subject;
    this.#minShift = checkInteger("minShift", options.minShift ?? FIXED_SHIFT, 1, 30);
    this.#width = 2 ** this.#minShift;
    const mustBeCsi = checkChoice("format", subject.format, ["bai", "csi", "tbi"]) === "csi";
    if (options.csi === false && !mustBeCsi && this.#minShift !== FIXED_SHIFT) {
      throw new RangeError(`Cannot use minShift ${this.#minShift} without CSI: expected 14`);
    }
    this.#csi = mustBeCsi || this.#minShift !== FIXED_SHIFT || options.csi;
    this.#limit = this.#width * 8 ** (this.#csi === false ? FIXED_DEPTH : MOST_LEVELS);
  }

  add(contig: number, start: number, end: number, place: VirtualPlace, isMapped = true): void {
    if (contig !== this.#contig) this.#enter(contig, place);
    const draft = this.#draft;
    if (!draft) return void this.#unplaced++;
    start = Math.max(start, 0);
    if (start < this.#start) {
      throw this.#unsorted(
        `${this.#name(contig)} has position ${start + 1} after ${this.#start + 1}`,
      );
    }
    if (start >= this.#limit || end > this.#limit) throw this.#tooFar(Math.max(start + 1, end));
    this.#start = start;
    if (isMapped) draft.mapped++;
    else draft.unmapped++;
    const first = Math.floor(start / this.#width);
    const last = Math.floor(Math.max(start, end - 1) / this.#width);
    // Most records lie as the one before did, and so only lengthen its chunk.
    if (first === this.#first && last === this.#last) return;
    draft.add(this.#first = first, this.#last = last, joinOffset(place));
  }

  #enter(contig: number, place: VirtualPlace): void {
    if (contig >= 0 && this.#unplaced > 0) {
      throw this.#unsorted(`a record on ${this.#name(contig)} follows those with no contig`);
    }
    if (this.#saved[contig] !== undefined) {
      throw this.#unsorted(`${this.#name(contig)} comes again after ${this.#name(this.#contig)}`);
    }
    const offset = joinOffset(place);
    if (this.#draft) {
      this.#saved[this.#contig] = this.#log.size;
      this.#reach = Math.max(this.#reach, this.#draft.reach);
      this.#draft.close(offset);
      this.#draft.save(this.#log);
    }
    this.#draft = contig < 0 ? undefined : new ContigDraft(offset);
    this.#contig = contig;
    this.#start = 0;
    this.#first = -1;
  }

  /** Takes the place after the last record, and returns the index. */
  finish(place: VirtualPlace, ending: IndexEnding): ParsedIndex {
    this.#enter(-1, place);
    const { longest = 0, auxiliary = new Uint8Array() } = ending;
    const contigs = Math.max(ending.contigs, this.#saved.length);
    const declared = Math.floor(Math.max(0, Math.min(longest, this.#limit) - 1) / this.#width);
    const needed = heightOf(0, Math.max(this.#reach, declared));
    const isCsi = this.#csi ?? needed > FIXED_DEPTH;
    const format = isCsi ? "csi" : this.#subject.format;

    const scheme = { depth: isCsi ? needed : FIXED_DEPTH, isCsi };
    const bytes = layOut((out) => {
      out.uint32(MAGIC[format]);
      if (isCsi) [this.#minShift, needed, auxiliary.length].forEach((value) => out.uint32(value));
      if (format === "tbi") out.uint32(contigs);
      if (format !== "bai") out.append(auxiliary);
      if (format !== "tbi") out.uint32(contigs);
      for (let contig = 0; contig < contigs; contig++) {
        const at = this.#saved[contig];
        if (at !== undefined) writeContig(out, this.#log.from(at), scheme);
        // No bins and, but for CSI, no windows.
        else if (isCsi) out.uint32(0);
        else out.uint64(0);
      }
      out.uint64(this.#unplaced);
    });
    return new ParsedIndex(bytes);
  }

  #name(contig: number): string {
    return quote(this.#subject.contigName(contig));
  }

  #fault(code: string, reason: string): ParseError {
    const position = this.#subject.position();
    const record = position.recordId ? `the record ${quote(position.recordId)}` : "the record";
    return new ParseError(code, `Cannot index ${record}: ${reason}`, position);
  }

  #unsorted(how: string): ParseError {
    return this.#fault(
      "unsorted",
      `the file is not sorted, as ${how}. ${this.#subject.sortAdvice}`,
    );
  }

  #tooFar(end: number): ParseError {
    const advice = this.#csi === false ? "CSI" : "A larger `minShift`";
    const reason = `it reaches position ${end}, expected at most ${this.#limit}`;
    return this.#fault("limit", `${reason}. ${advice} reaches further`);
  }
}
