/**
 * The spelling of a line of SAM (SAM specification, sections 1.4 and 1.5). Unlike the reader, this
 * forgives and mends nothing, so the BAM record that it builds says just what the line did.
 *
 * @module
 */

import { isDigit, isLetter, isQuality, TAB } from "../../internal/ascii.ts";
import { describeByte, ParseError, quote } from "../../internal/errors.ts";
import { decodeText } from "../../internal/text.ts";
import { isContigName } from "../../region/contig.ts";
import { addTextTag, parseInteger } from "../_sam_tag.ts";
import { BamBuilder, BASE_CODES } from "../bam_builder.ts";
import { MAX_INT32, MAX_OPERATION_LENGTH, OPERATIONS } from "../bam_layout.ts";
import type { HeaderCheck } from "./header.ts";
import { CONTIG_NAME } from "./header_values.ts";
import { MOST_NAMES, type Notes } from "../../io/notes.ts";

const FIELDS = "QNAME FLAG RNAME POS MAPQ CIGAR RNEXT PNEXT TLEN SEQ QUAL".split(" ");
const FLOAT = /^[-+]?(\d+(\.\d+)?|\.\d+)(e[-+]?\d+)?$/i;

/** For each byte of SEQ: 0 if BAM keeps it, 1 if BAM makes it N, 2 if it is not allowed. */
const BASE_KINDS = /* @__PURE__ */ Uint8Array.from({ length: 256 }, (_, byte) => {
  if (!isLetter(byte) && byte !== 0x3d && byte !== 0x2e) return 2;
  return Number(BASE_CODES[byte] === 15 && (byte | 0x20) !== 0x6e);
});

export class LineCheck {
  readonly builder: BamBuilder = new BamBuilder();
  #notes: Notes;
  #header: HeaderCheck;
  #indexes: Map<string, number>;
  #declared: number;
  #bytes: Uint8Array = new Uint8Array();
  /** The field in hand: its number, its start and end, and the end of its line. */
  #field = 0;
  #from = 0;
  #to = 0;
  #end = 0;

  constructor(notes: Notes, header: HeaderCheck) {
    this.#notes = notes;
    this.#header = header;
    this.#indexes = new Map(header.contigs.map(({ name }, index) => [name, index]));
    this.#declared = header.contigs.length;
  }

  /**
   * Builds the record at the start of `builder.bytes`, or returns false after one error. A bad
   * mandatory field ends the line, since a lost tab makes every later one bad too.
   */
  parse(bytes: Uint8Array, start: number, end: number): boolean {
    const { builder } = this;
    let fields = 1;
    for (let at = start; at < end && fields < 11; at++) if (bytes[at] === TAB) fields++;
    if (fields < 11) {
      this.#notes.error("missing-fields", `has ${fields} of the 11 fields, which tabs must part`);
      return false;
    }
    builder.size = builder.length = 0;
    this.#bytes = bytes;
    this.#field = -1;
    this.#to = start - 1;
    this.#end = end;
    this.#next();
    if (this.#to - start > 254) return this.#refuse("invalid-name", "at most 254 characters");
    builder.begin(bytes, start, this.#to);
    const isSound = !isNaN(builder.flag = this.#integer("invalid-flag", 0, 0xffff)) &&
      !isNaN(builder.contig = this.#contig(undefined)) &&
      !isNaN(builder.start = this.#integer("invalid-position", 0, MAX_INT32) - 1) &&
      !isNaN(builder.mappingQuality = this.#integer("invalid-mapping-quality", 0, 255)) &&
      this.#cigar() &&
      !isNaN(builder.mateContig = this.#contig(builder.contig)) &&
      !isNaN(builder.mateStart = this.#integer("invalid-position", 0, MAX_INT32) - 1) &&
      !isNaN(
        builder.templateLength = this.#integer("invalid-template-length", -MAX_INT32, MAX_INT32),
      ) && this.#read();
    if (!isSound) return false;
    while (this.#to < end) this.#tag();
    builder.end();
    return true;
  }

  /** Moves to the next field, and tells whether it is other than `*`. */
  #next(): boolean {
    const [bytes, end] = [this.#bytes, this.#end];
    let at = this.#from = this.#to + 1;
    while (at < end && bytes[at] !== TAB) at++;
    this.#to = at;
    this.#field++;
    return at !== this.#from + 1 || bytes[this.#from] !== 0x2a;
  }

  #text(): string {
    return decodeText(this.#bytes.subarray(this.#from, this.#to));
  }

  #refuse(code: string, expected: string, got = quote(this.#text())): false {
    this.#notes.error(code, `has ${got} in ${FIELDS[this.#field]}, expected ${expected}`);
    return false;
  }

  #integer(code: string, least: number, most: number): number {
    this.#next();
    const value = parseInteger(this.#bytes, this.#from, this.#to);
    if (!(value >= least && value <= most)) {
      this.#refuse(code, `a whole number from ${least} to ${most}`);
      return NaN;
    }
    if (this.#field === 1 && value > 0 && this.#bytes[this.#from] === 0x30) {
      this.#refuse(code, "no leading zero, which makes it octal to samtools");
      return NaN;
    }
    return value;
  }

  /** A contig that the header lacks is added to it, so that it is reported once. */
  #contig(own: number | undefined): number {
    if (!this.#next()) return -1;
    if (own !== undefined && this.#to === this.#from + 1 && this.#bytes[this.#from] === 0x3d) {
      return own;
    }
    const name = this.#text();
    const index = this.#indexes.get(name) ?? this.#undeclared(name);
    if (index === own) {
      this.#notes.once("warning", "spelled-out-mate-contig", "repeats RNAME in RNEXT, expected =");
    }
    return index;
  }

  #undeclared(name: string): number {
    const { contigs, damaged } = this.#header;
    if (!isContigName(name)) {
      this.#refuse("invalid-contig-name", CONTIG_NAME);
      return NaN;
    }
    const text = `names the contig ${quote(name)}`;
    if (!damaged.has("@SQ")) {
      if (this.#declared === 0) this.#notes.once("warning", "missing-sq", `${text}, with no @SQ`);
      else this.#notes.once("error", "unknown-contig", `${text}, which is no SN of @SQ`, name);
    }
    // Past what can be remembered, all names share one nameless contig.
    if (contigs.length - this.#declared >= MOST_NAMES || name.length > 1024) name = "";
    if (!this.#indexes.has(name)) {
      this.#indexes.set(name, contigs.length);
      contigs.push({ name, length: Infinity, isCircular: false, isDeclared: false });
    }
    return this.#indexes.get(name)!;
  }

  #cigar(): boolean {
    if (!this.#next()) return true;
    const bytes = this.#bytes;
    let at = this.#from;
    do {
      const first = at;
      while (isDigit(bytes[at]!)) at++;
      const length = parseInteger(bytes, first, at);
      const code = OPERATIONS.indexOf(String.fromCharCode(bytes[at++]!));
      if (code < 0 || !(length <= MAX_OPERATION_LENGTH)) {
        const expected = `a length below 2^28 and one of ${OPERATIONS}`;
        return this.#refuse("invalid-cigar", `${expected} at character ${first - this.#from + 1}`);
      }
      this.builder.operation(code, length);
    } while (at < this.#to);
    return true;
  }

  #read(): boolean {
    const bytes = this.#bytes;
    const count = this.#next() ? this.#to - this.#from : 0;
    if (this.#to === this.#from) return this.#refuse("invalid-base", "bases or *", "nothing");
    for (let at = this.#from, end = at + count, isWarned = false; at < end; at++) {
      const kind = BASE_KINDS[bytes[at]!];
      if (kind === 0 || (kind === 1 && isWarned)) continue;
      const got = `${describeByte(bytes[at]!)} at base ${at - this.#from + 1}`;
      if (kind === 2) return this.#refuse("invalid-base", "a letter, = or .", got);
      this.#notes.once("warning", "unusual-base", `has ${got}, which BAM would store as N`);
      isWarned = true;
    }
    this.builder.bases(bytes, this.#from, this.#from + count);
    if (!this.#next()) return true;
    const size = this.#to - this.#from;
    if (size !== count || size === 0) {
      const expected = count ? `${count}, one for each base` : "*";
      return this.#refuse("quality-length", expected, `${size} scores`);
    }
    if (this.builder.scores(bytes, this.#from, 33)) return true;
    const place = bytes.subarray(this.#from, this.#to).findIndex((byte) => !isQuality(byte));
    const got = `${describeByte(bytes[this.#from + place]!)} at base ${place + 1}`;
    return this.#refuse("invalid-quality", "characters from ! to ~", got);
  }

  /** A bad tag is left out of the record. */
  #tag(): void {
    this.#next();
    const { builder } = this;
    const { size } = builder;
    try {
      addTextTag(builder, this.#bytes, this.#from, this.#to);
    } catch (error) {
      if (!(error instanceof ParseError)) throw error;
      builder.size = size;
      return this.#refuseTag(error.reason.slice(error.reason.lastIndexOf("expected ")));
    }
    const type = builder.bytes[size + 2];
    if (type !== 0x66 && (type !== 0x42 || builder.bytes[size + 3] !== 0x66)) return;
    const numbers = this.#text().slice(5).split(",").slice(type === 0x42 ? 1 : 0);
    if (numbers.every(isFloat)) return;
    builder.size = size;
    this.#refuseTag("expected numbers such as 1, -.5 or 2.5e-3 that fit a 32-bit float");
  }

  #refuseTag(expected: string): void {
    this.#notes.error("invalid-tag", `has the tag ${quote(this.#text())}, ${expected}`);
  }
}

/** Refuses what the reader takes: `inf`, `nan`, `1.`, and numbers so small that they become 0. */
function isFloat(text: string): boolean {
  return FLOAT.test(text) && (Math.fround(+text) !== 0 || !/^[^e]*[1-9]/i.test(text));
}
