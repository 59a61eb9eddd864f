/** Whether the records of one name agree with each other (SAM specification, section 1.4). */

import { findTag } from "../bam_layout.ts";
import { SAM_FLAGS as FLAGS } from "../flags.ts";
import { tagValue } from "../tags.ts";
import type { Alignment } from "./alignment.ts";
import { MOST_NAMES, type Notes } from "../../io/notes.ts";

type Read = Pick<
  Alignment,
  "flag" | "contig" | "start" | "end" | "mateContig" | "mateStart" | "templateLength"
>;

/** The primary lines seen so far. A read that is not paired counts as the first. */
interface Template {
  first: Read | undefined;
  last: Read | undefined;
  /** With more than two reads, the first and the last are not each other's next. */
  hasMiddle: boolean;
}

const SEGMENT = FLAGS.read1 | FLAGS.read2;

/** Remembers only recent names, so records that lie further apart are not compared. */
export class TemplateCheck {
  #notes: Notes;
  #recent = new Map<string, Template>();
  #older = new Map<string, Template>();

  constructor(notes: Notes) {
    this.#notes = notes;
  }

  /** Tells whether an earlier record is known to have the same name. */
  check(record: Alignment): boolean {
    const { id } = record;
    if (id === "*") return false;
    const known = this.#recent.get(id) ?? this.#older.get(id);
    const template = known ?? { first: undefined, last: undefined, hasMiddle: false };
    if (!known) {
      if (this.#recent.size === MOST_NAMES / 2) {
        this.#older = this.#recent;
        this.#recent = new Map();
      }
      this.#recent.set(id, template);
    }
    this.#add(record, template);
    return known !== undefined;
  }

  #add(record: Alignment, template: Template): void {
    const { flag, contig, start, end, mateContig, mateStart, templateLength } = record;
    const segment = flag & FLAGS.paired ? flag & SEGMENT : FLAGS.read1;
    if (segment === SEGMENT || segment === 0) {
      template.hasMiddle = true;
      if (segment === 0 || findTag(record.bytes, record.at, "TC") >= 0) return;
      return this.#notes.once("warning", "missing-tc", "is a middle read, but has no TC tag");
    }
    const isPrimary = !(flag & (FLAGS.secondary | FLAGS.supplementary));
    const side = segment === FLAGS.read1 ? "first" : "last";
    const mate = side === "first" ? template.last : template.first;
    if (isPrimary && template[side]) {
      return this.#notes.warn("duplicate-primary", "has a primary line already");
    }
    if (isPrimary) {
      template[side] = { flag, contig, start, end, mateContig, mateStart, templateLength };
    }
    if (!mate || template.hasMiddle || !(flag & mate.flag & FLAGS.paired)) return;
    const fault = mismatch(record, mate, "its", "its mate") ??
      (isPrimary ? mismatch(mate, record, "its mate's", "it") : undefined);
    if (!fault && (!isPrimary || isLengthRight(record, mate))) return;
    const count = findTag(record.bytes, record.at, "TC");
    if (count >= 0 && tagValue(record.bytes, count) !== 2) return;
    if (fault) return this.#notes.warn("mate-mismatch", `disagrees with its mate: ${fault}`);
    const lengths = `TLEN ${templateLength} and its mate ${mate.templateLength}`;
    const expected = `${
      spanOf(record, mate)
    }, positive for the leftmost and negative for the other`;
    this.#notes.warn("template-length", `has ${lengths}, expected ${expected}`);
  }
}

/** Says what `read` has wrong about `mate`. */
function mismatch(read: Read, mate: Read, whose: string, who: string): string | undefined {
  if (!(read.flag & FLAGS.mateUnmapped) !== !(mate.flag & FLAGS.unmapped)) {
    return `${whose} FLAG 0x8 is wrong, as ${who} is ${
      mate.flag & FLAGS.unmapped ? "un" : ""
    }mapped`;
  }
  if (read.mateContig < 0 || read.mateStart < 0) return;
  if (read.mateContig !== mate.contig) return `${whose} RNEXT is not the contig that ${who} is on`;
  if (read.mateStart !== mate.start) {
    return `${whose} PNEXT is ${read.mateStart + 1}, and ${who} is at ${mate.start + 1}`;
  }
  if (!(read.flag & FLAGS.mateReverse) !== !(mate.flag & FLAGS.reverse)) {
    return `${whose} FLAG 0x20 is not the strand that ${who} is on`;
  }
}

function spanOf(a: Read, b: Read): number {
  return Math.max(a.end, b.end) - Math.min(a.start, b.start);
}

/** Takes both definitions in use: from leftmost to rightmost base, and from 5' end to 5' end. */
function isLengthRight(a: Read, b: Read): boolean {
  if ((a.flag | b.flag) & FLAGS.unmapped || a.contig !== b.contig) return true;
  if (a.templateLength !== -b.templateLength) return false;
  const length = Math.abs(a.templateLength);
  const [left, right] = a.templateLength > 0 ? [a, b] : [b, a];
  if (length === 0 || (length === spanOf(a, b) && left.start <= right.start)) return true;
  const fivePrime = (read: Read): number => read.flag & FLAGS.reverse ? read.end : read.start;
  // Writers differ in whether both ends count.
  const slack = (a.flag ^ b.flag) & FLAGS.reverse && left.flag & FLAGS.mateReverse ? 0 : 2;
  return Math.abs(fivePrime(right) - fivePrime(left) - length) <= slack;
}
