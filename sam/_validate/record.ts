/** What a record's fields mean, in any format (SAM specification, sections 1.4 and 2). */

import * as bam from "../bam_layout.ts";
import { quote } from "../../internal/errors.ts";
import { SAM_FLAGS as FLAGS } from "../flags.ts";
import { Alignment } from "./alignment.ts";
import type { HeaderCheck } from "./header.ts";
import type { Notes } from "../../io/notes.ts";
import { OrderCheck } from "./order.ts";
import { TagCheck } from "./tags.ts";
import { TemplateCheck } from "./templates.ts";

const OF_PAIRS = FLAGS.properPair | FLAGS.mateUnmapped | FLAGS.mateReverse | FLAGS.read1 |
  FLAGS.read2;
const OF_MAPPED = FLAGS.properPair | FLAGS.secondary | FLAGS.supplementary;

export class RecordCheck {
  #notes: Notes;
  #header: HeaderCheck;
  #record = new Alignment();
  #tags: TagCheck;
  #order: OrderCheck;
  #templates: TemplateCheck;

  constructor(notes: Notes, header: HeaderCheck) {
    this.#notes = notes;
    this.#header = header;
    this.#tags = new TagCheck(notes, header);
    this.#order = new OrderCheck(notes, header);
    this.#templates = new TemplateCheck(notes);
  }

  /** Takes a record whose layout is known to be sound. */
  check(bytes: Uint8Array, at: number): void {
    const record = this.#record;
    record.load(bytes, at);
    this.#notes.records++;
    if (!/^[!-?A-~]+$/.test(record.id)) {
      this.#notes.error("invalid-name", "needs a name of the characters from ! to ~, without @");
    }
    this.#flag(record);
    this.#place(record);
    this.#mate(record);
    this.#tags.check(record, this.#cigar(record));
    this.#order.check(record, this.#templates.check(record));
  }

  #flag({ flag, mappingQuality, baseCount }: Alignment): void {
    const notes = this.#notes;
    if (flag > 0xfff) notes.warn("reserved-flag", `has FLAG ${flag}, with bits above 0x800`);
    if (!(flag & FLAGS.paired) && flag & OF_PAIRS) {
      notes.warn("unpaired-with-mate", `is not paired, but its FLAG ${flag} has bits of a pair`);
    }
    if (flag & FLAGS.unmapped) {
      if (flag & OF_MAPPED) {
        notes.warn(
          "unmapped-flags",
          "is unmapped, but properly paired, secondary or supplementary",
        );
      }
      if (flag & FLAGS.reverse) {
        notes.once("warning", "unmapped-reverse", "is unmapped but reversed");
      }
      return;
    }
    if (mappingQuality === 255) {
      notes.once("warning", "missing-mapping-quality", "has MAPQ 255, which stands for none");
    }
    if (flag & FLAGS.secondary && baseCount > 0) {
      notes.once("warning", "secondary-sequence", "is secondary, so SEQ and QUAL could be *");
    }
  }

  #place({ flag, contig, start, end, cigarCount }: Alignment): void {
    const notes = this.#notes;
    const known = contig < 0 ? undefined : this.#header.contigs[contig];
    if (!(flag & FLAGS.unmapped) && (!known || start < 0 || cigarCount === 0)) {
      const lack = !known ? "RNAME" : start < 0 ? "POS" : "CIGAR";
      notes.warn("incomplete-alignment", `is mapped, but has no ${lack}`);
    } else if (contig < 0 !== start < 0) {
      notes.warn("incomplete-position", "has only one of RNAME and POS");
    }
    if (known && (start >= known.length || (end > known.length && !known.isCircular))) {
      const place = `${Math.max(start + 1, end)} of ${quote(known.name)}`;
      notes.warn("past-contig-end", `reaches base ${place}, which has ${known.length}`);
    }
  }

  #mate({ flag, contig, start, mateContig, mateStart, templateLength }: Alignment): void {
    const notes = this.#notes;
    if (!(flag & FLAGS.paired)) {
      if (flag & OF_PAIRS || (mateContig < 0 && mateStart < 0 && templateLength === 0)) return;
      return notes.warn("unpaired-with-mate", "is not paired, but has RNEXT, PNEXT or TLEN");
    }
    const known = mateContig < 0 ? undefined : this.#header.contigs[mateContig];
    if (mateContig < 0 !== mateStart < 0) {
      notes.warn("incomplete-position", "has only one of RNEXT and PNEXT");
    } else if (known && mateStart >= known.length) {
      const place = `${mateStart + 1} of ${quote(known.name)}`;
      notes.warn("past-contig-end", `has its mate at base ${place}, which has ${known.length}`);
    }
    const isApart = known !== undefined && mateContig !== contig;
    if (templateLength !== 0 && (isApart || flag & (FLAGS.unmapped | FLAGS.mateUnmapped))) {
      const why = "it and its mate are not mapped to one contig";
      notes.warn("template-length", `has TLEN ${templateLength}, expected 0: ${why}`);
    }
    if (!(flag & FLAGS.unmapped)) return;
    if (flag & FLAGS.mateUnmapped) {
      if (contig >= 0) {
        notes.warn("unmapped-place", "has a position, though neither mate is mapped");
      }
    } else if (isApart || (known && mateStart >= 0 && mateStart !== start)) {
      notes.warn("unmapped-place", "is unmapped, and should have the position of its mapped mate");
    }
  }

  /** Tells whether there is an alignment that tags can be held to. */
  #cigar(record: Alignment): boolean {
    const notes = this.#notes;
    const { cigarCount: count, baseCount } = record;
    if (count === 0) return false;
    const isMapped = !(record.flag & FLAGS.unmapped);
    // Nothing may be assumed of the CIGAR of an unmapped read.
    const severity = isMapped ? "error" : "warning";
    let [first, last] = [0, count - 1];
    if (record.operation(first) === "H") first++;
    if (record.operation(last) === "H") last--;
    if (first <= last && record.operation(first) === "S") first++;
    if (first <= last && record.operation(last) === "S") last--;
    let isSound = true;
    for (let i = first; i <= last && isSound; i++) {
      const letter = record.operation(i);
      if (letter === "H" || letter === "S") {
        const text = `has ${letter} as CIGAR operation ${i + 1} of ${count}, expected it at an end`;
        notes.add(severity, "misplaced-clip", text);
        isSound = false;
      } else if (i > first && letter === record.operation(i - 1)) {
        notes.once("warning", "repeated-operation", `has ${letter} twice in a row in its CIGAR`);
      }
    }
    const bases = bam.cigarLength(record.bytes, record.at, bam.CONSUMES_QUERY);
    if (baseCount > 0 && bases !== baseCount) {
      notes.add(severity, "cigar-length", `has ${baseCount} bases, and a CIGAR of ${bases}`);
      return false;
    }
    if (isMapped && bases === 0) notes.warn("empty-alignment", "has a CIGAR of no bases");
    return isMapped && isSound;
  }
}
