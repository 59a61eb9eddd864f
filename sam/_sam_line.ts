/** One line of SAM as a BAM record (SAM specification, sections 1.4 and 1.5). */

import { isDigit, isLetter, TAB } from "../internal/ascii.ts";
import { describeByte, ParseError, quote } from "../internal/errors.ts";
import { decodeText } from "../internal/text.ts";
import { BamBuilder, BASE_CODES } from "./bam_builder.ts";
import { CONSUMES_QUERY, MAX_INT32, MAX_OPERATION_LENGTH, OPERATIONS } from "./bam_layout.ts";
import { endChecked } from "./bam_parser.ts";
import { Cigar } from "./cigar.ts";
import { SAM_FLAGS } from "./flags.ts";
import type { SamHeader } from "./header.ts";
import { addTextTag, hasUnderflow, parseInteger } from "./_sam_tag.ts";
import { contigIndex } from "./undeclared.ts";

const STAR = 0x2a;
const FIELDS = "QNAME FLAG RNAME POS MAPQ CIGAR RNEXT PNEXT TLEN SEQ QUAL";

/** Its errors have no position: the caller knows the line. */
export class SamLineParser {
  readonly builder: BamBuilder = new BamBuilder();
  #header: SamHeader;
  #warn: (code: string, reason: string) => void;
  #bytes: Uint8Array = new Uint8Array();
  /** The field in hand: its number, its start and end, and the end of its line. */
  #field = 0;
  #from = 0;
  #to = 0;
  #end = 0;
  #lastName: Uint8Array = new Uint8Array(1);
  #lastContig = -1;
  #warned = new Set<string>();

  constructor(header: SamHeader, warn: (code: string, reason: string) => void) {
    this.#header = header;
    this.#warn = warn;
  }

  parse(bytes: Uint8Array, start: number, end: number): void {
    const { builder } = this;
    this.#bytes = bytes;
    this.#field = -1;
    this.#to = start - 1;
    this.#end = end;
    if (bytes[start] === 0x40) {
      throw new ParseError("invalid-record", "Cannot parse SAM: a header line follows a record");
    }
    this.#next();
    let isName = this.#to > start && this.#to - start < 255;
    for (let at = start; at < this.#to; at++) if (bytes[at] === 0) isName = false;
    if (!isName) throw this.#fault("a name of 1 to 254 characters");
    builder.begin(bytes, start, this.#to);
    builder.flag = this.#integer(0, 0xffff);
    if (bytes[this.#from] === 0x30 && builder.flag > 7) {
      throw this.#fault("no leading zero, which makes it octal to samtools but not to others");
    }
    builder.contig = this.#contig(undefined);
    builder.start = this.#integer(0, MAX_INT32) - 1;
    builder.mappingQuality = this.#integer(0, 255);
    const cigarBases = this.#cigar();
    builder.mateContig = this.#contig(builder.contig);
    builder.mateStart = this.#integer(builder.mateContig < 0 ? -MAX_INT32 : 0, MAX_INT32) - 1;
    builder.templateLength = this.#integer(-MAX_INT32 - 1, MAX_INT32);
    this.#settle(cigarBases >= 0);
    this.#read(cigarBases);
    while (this.#to + 1 < end) {
      this.#next();
      addTextTag(builder, bytes, this.#from, this.#to);
      if (!hasUnderflow(bytes, this.#from, this.#to)) continue;
      this.#warnOnce(
        "float-underflow",
        `${quote(this.#text())} is too small for 32 bits, and is 0`,
      );
    }
    const fault = endChecked(builder);
    if (fault) throw new ParseError("invalid-tag", `Cannot parse SAM: ${fault}`);
  }

  /** Moves to the next field, and tells whether it is other than `*`. */
  #next(): boolean {
    const bytes = this.#bytes;
    const end = this.#end;
    let at = this.#from = this.#to + 1;
    this.#field++;
    while (at < end && bytes[at] !== TAB) at++;
    if (at === end && this.#field < 10) {
      const reason = `the line has ${this.#field + 1} of the 11 fields, which tabs must part`;
      throw new ParseError("missing-fields", `Cannot parse SAM: ${reason}`);
    }
    this.#to = at;
    return at !== this.#from + 1 || bytes[this.#from] !== STAR;
  }

  #warnOnce(code: string, reason: string): void {
    if (!this.#warned.has(code)) this.#warn(code, `${reason}. Others like it are not reported`);
    this.#warned.add(code);
  }

  #text(): string {
    return decodeText(this.#bytes.subarray(this.#from, this.#to));
  }

  #fault(expected: string, code = "invalid-record", got = quote(this.#text())): ParseError {
    const field = FIELDS.split(" ")[this.#field];
    return new ParseError(code, `Cannot parse ${field}: got ${got}, expected ${expected}`);
  }

  #integer(least: number, most: number): number {
    this.#next();
    const value = parseInteger(this.#bytes, this.#from, this.#to);
    if (value >= least && value <= most) return value;
    if (most === MAX_INT32 && Math.abs(value) > most) {
      throw this.#fault(`at most ${most}, the limit of SAM and BAM. Split longer contigs`, "limit");
    }
    throw this.#fault(`a whole number from ${least} to ${most}`);
  }

  #contig(own: number | undefined): number {
    if (!this.#next()) return -1;
    const bytes = this.#bytes;
    const from = this.#from;
    const size = this.#to - from;
    if (own !== undefined && size === 1 && bytes[from] === 0x3d) return own;
    const last = this.#lastName;
    let same = 0;
    while (same < size && last[same] === bytes[from + same]) same++;
    if (same === size && size === last.length && this.#lastContig >= 0) return this.#lastContig;
    this.#lastName = bytes.slice(from, this.#to);
    this.#lastContig = size > 0 ? contigIndex(this.#header, this.#text()) : -1;
    if (this.#lastContig >= 0) return this.#lastContig;
    throw this.#fault("a contig of the header", "unknown-contig");
  }

  /** Returns the bases that it accounts for, or -1 if there is no CIGAR. */
  #cigar(): number {
    if (!this.#next()) return -1;
    const bytes = this.#bytes;
    let bases = 0;
    let at = this.#from;
    do {
      const first = at;
      let length = 0;
      while (isDigit(bytes[at]!)) length = length * 10 + bytes[at++]! - 0x30;
      const code = bytes[at] === 0x4d ? 0 : OPERATIONS.indexOf(String.fromCharCode(bytes[at]!));
      // The slow parser throws, and marks the place.
      if (at++ === first || code < 0 || length > MAX_OPERATION_LENGTH) new Cigar(this.#text());
      this.builder.operation(code, length);
      if (CONSUMES_QUERY >> code & 1) bases += length;
    } while (at < this.#to);
    return bases;
  }

  /** As in samtools, a read with no contig, position or CIGAR is unmapped, whatever its flag says. */
  #settle(hasCigar: boolean): void {
    const { builder } = this;
    if (builder.start < 0) builder.contig = -1;
    if (builder.mateStart < 0) builder.mateContig = -1;
    if (builder.flag & SAM_FLAGS.unmapped || (builder.contig >= 0 && hasCigar)) return;
    builder.flag |= SAM_FLAGS.unmapped;
    const lack = builder.contig < 0 ? "position" : "CIGAR";
    this.#warn("taken-as-unmapped", `A mapped read has no ${lack}, and is taken as unmapped`);
  }

  #read(cigarBases: number): void {
    const bytes = this.#bytes;
    const count = this.#next() ? this.#to - this.#from : 0;
    if (this.#to === this.#from) throw this.#fault("bases or *");
    for (let at = this.#from, end = at + count; at < end; at++) {
      const byte = bytes[at]!;
      if (BASE_CODES[byte] !== 15 || (byte | 0x20) === 0x6e) continue;
      if (!isLetter(byte) && byte !== 0x2e) {
        throw this.#fault("letters", "invalid-record", describeByte(byte));
      }
      if (this.#warned.has("taken-as-n")) continue;
      this.#warnOnce("taken-as-n", `${describeByte(byte)} in SEQ is no base of DNA, and is N`);
    }
    const isMapped = !(this.builder.flag & SAM_FLAGS.unmapped);
    if (count > 0 && cigarBases >= 0 && cigarBases !== count && isMapped) {
      throw this.#fault(`the ${cigarBases} of the CIGAR`, "cigar-length", `${count} bases`);
    }
    this.builder.bases(bytes, this.#from, this.#from + count);
    if (!this.#next()) return;
    const size = this.#to - this.#from;
    if (size !== count || size === 0) {
      throw this.#fault(
        count ? `${count}, one for each base` : "*",
        "quality-length",
        `${size} scores`,
      );
    }
    if (!this.builder.scores(bytes, this.#from, 33)) throw this.#fault("characters from ! to ~");
  }
}
