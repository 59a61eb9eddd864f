import { checkOptions, ParseError, quote } from "../internal/errors.ts";
import { placedBy, withMate } from "./_mate_fields.ts";
import { insertSize, pairOrientation } from "./pair_geometry.ts";
import type { SamRecord } from "./record.ts";
import type { SamFields } from "./record_fields.ts";

/** Options for {@linkcode SamTemplate.fixMates}. */
export interface MateFieldOptions {
  /**
   * Decides whether a read and its mate, both mapped, are a proper pair. By default they are if the
   * aligner said so and they face each other on one contig.
   */
  isProperPair?: (read: SamRecord, mate: SamRecord) => boolean;
  /** Gives a read's `TLEN`, and its mate gets the opposite. Default: {@linkcode insertSize}. */
  insertSize?: (read: SamRecord, mate: SamRecord) => number;
  /** Adds `ms`, the mate's {@linkcode sumBaseQualities}. One that is there is always renewed. */
  mateScore?: boolean;
}

/**
 * All the alignments of one sequenced fragment, which share a name. It does not change. A read that
 * is not flagged as read 2 counts as read 1.
 *
 * @example Usage
 * ```ts
 * import { SamBuilder, SamTemplate } from "@seqs/bio/sam";
 * import assert from "node:assert/strict";
 *
 * const pair = { contig: "chr1", read1: { start: 100 }, read2: { start: 300 } };
 * const [read1, read2] = new SamBuilder().addPair(pair);
 *
 * const template = new SamTemplate([read1, read2.with({ start: 350 })]).fixMates();
 * assert.deepEqual([template.read1?.mateStart, template.read1?.templateLength], [350, 350]);
 * ```
 */
export class SamTemplate implements Iterable<SamRecord> {
  /** The name of its reads. */
  readonly id: string;
  /** All its records, in the order given. */
  readonly records: readonly SamRecord[];
  /** The primary record of the first or only read. */
  readonly read1: SamRecord | undefined;
  /** The primary record of the second read. */
  readonly read2: SamRecord | undefined;

  /** Takes records of one name, with at most one primary record for each read. */
  constructor(records: Iterable<SamRecord>) {
    const all = Array.from(records);
    const [first] = all;
    if (!first) throw new TypeError("Cannot make a template: got no records, expected some");
    const id = this.id = first.id;
    const fault = (reason: string): ParseError =>
      new ParseError("invalid-template", `Cannot make the template ${quote(id)}: ${reason}`, {
        recordId: id,
      });
    const { header } = first;
    this.records = Object.freeze(all.map((r) => r.header === header ? r : r.with({ header })));
    for (const record of this.records) {
      if (record !== first && record.id !== id) throw fault(`a record is of ${quote(record.id)}`);
      if (record.isRead1 && record.isRead2) {
        throw fault("a record is flagged as a middle read, expected one read or two");
      }
      if (!record.isPrimary) continue;
      const key = record.isRead2 ? "read2" : "read1";
      if (this[key]) throw fault(`read ${key.at(-1)} has several primary records, expected one`);
      this[key] = record;
    }
    Object.freeze(this);
  }

  /** The further parts of split alignments, of either read, even those that are also secondary. */
  get supplementary(): SamRecord[] {
    return this.records.filter((record) => record.isSupplementary);
  }

  /** The other places that either read could be from. */
  get secondary(): SamRecord[] {
    return this.records.filter((record) => record.isSecondary && !record.isSupplementary);
  }

  /** Returns a copy with tags set on every record, or removed by `undefined`. */
  withTags(tags: SamFields["tags"]): SamTemplate {
    return new SamTemplate(this.records.map((record) => record.with({ tags })));
  }

  /**
   * Returns a copy in which each record tells of the other read's primary one: in its flags, `RNEXT`,
   * `PNEXT` and `TLEN`, and in `MQ` and `MC`. Without both primary records, nothing changes.
   */
  fixMates(options: MateFieldOptions = {}): SamTemplate {
    const { isProperPair = isPlausible, insertSize: sizeOf = insertSize, mateScore } = checkOptions(
      options,
    );
    if (!this.read1 || !this.read2) return this;
    const [read1, read2] = [placedBy(this.read1, this.read2), placedBy(this.read2, this.read1)];
    const judge = (read: SamRecord, mate: SamRecord): [boolean, number] =>
      read.isUnmapped || mate.isUnmapped
        ? [false, 0]
        : [isProperPair(read, mate), sizeOf(read, mate)];
    const [isProper, size] = judge(read1, read2);
    return new SamTemplate(this.records.map((record) => {
      const [primary, mate] = record.isRead2 ? [read2, read1] : [read1, read2];
      // A supplementary record is a part of the primary alignment. A secondary one is a rival to it.
      const [isProperPair, templateLength] = record.isSecondary
        ? judge(record, mate)
        : [isProper, record.isRead2 ? -size : size];
      const fields = { isProperPair, templateLength, mateScore };
      return withMate(record.isPrimary ? primary : record, mate, fields);
    }));
  }

  /** Yields its records. */
  [Symbol.iterator](): Iterator<SamRecord> {
    return this.records[Symbol.iterator]();
  }
}

function isPlausible(read: SamRecord, mate: SamRecord): boolean {
  return read.isProperPair && mate.isProperPair && pairOrientation(read, mate) === "FR";
}
