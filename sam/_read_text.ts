/** BAM records as the FASTQ or FASTA of the reads that they were made from. */

import { checkInteger, ParseError, quote } from "../internal/errors.ts";
import { BamBuilder } from "./bam_builder.ts";
import * as bam from "./bam_layout.ts";
import { SAM_FLAGS } from "./flags.ts";
import { SamHeader } from "./header.ts";
import { samText } from "./sam_text.ts";
import type { SamToFastqOptions } from "./to_fastq.ts";

/** Records that repeat a read which has a primary record too. */
export const REPEATS: number = SAM_FLAGS.secondary | SAM_FLAGS.supplementary;

/** The two letters of each byte of bases, the first one low, as stored and for the other strand. */
const [FORWARD, REVERSE] = [bam.BASES, "=TGKCYSBAWRDMHVN"].map((letters, isReverse) =>
  Uint16Array.from({ length: 256 }, (_, byte) => {
    const [first, second] = [letters.charCodeAt(byte >> 4), letters.charCodeAt(byte & 15)];
    return isReverse ? second | first << 8 : first | second << 8;
  })
) as [Uint16Array, Uint16Array];

/** The SAM line of a record that has only tags, up to the tab before the first. */
const BARE_LINE = "*\t0\t*\t0\t0\t*\t*\t0\t0\t*\t*";
const BARE_NAME = Uint8Array.of(0x2a);
const NO_HEADER = new SamHeader();

/** Returns 1 or 2 for a mate, and 0 for a read that is neither or both. */
export function mateOf(bytes: Uint8Array, at: number): number {
  return (bytes[at + bam.FLAG]! >> 6) % 3;
}

export function hasScores(bytes: Uint8Array, at: number): boolean {
  return bam.int32(bytes, at + bam.BASE_COUNT) === 0 || bytes[bam.scoresAt(bytes, at)] !== 0xff;
}

/** Writes reads into buffers, for which builders serve. */
export class ReadText {
  #options: SamToFastqOptions;
  #tagged = new BamBuilder();
  #warned = new Set<string>();

  constructor(options: SamToFastqOptions) {
    checkInteger("defaultQuality", options.defaultQuality ?? 1, 0, 93);
    const { tags = [] } = options;
    if (tags !== "all" && !(Array.isArray(tags) && tags.every((tag) => /^[A-Za-z]\w$/.test(tag)))) {
      throw new RangeError(
        `Cannot keep the tags ${quote(String(tags))}: expected names such as RG`,
      );
    }
    this.#options = { ...options, tags: tags === "all" ? tags : [...new Set(tags)] };
  }

  add(out: BamBuilder, bytes: Uint8Array, at: number): void {
    const isFasta = this.#options.format === "fasta";
    this.#title(out, bytes, at, isFasta ? 0x3e : 0x40);
    const count = bam.int32(bytes, at + bam.BASE_COUNT);
    const isReverse = (bytes[at + bam.FLAG]! & SAM_FLAGS.reverse) !== 0;
    let to = out.reserve(isFasta ? count + 2 : 2 * count + 5);
    const text = out.bytes;
    const view = new DataView(text.buffer);
    text[to++] = 0x0a;
    putBases(view, to, bytes, bam.basesAt(bytes, at), count, isReverse);
    text[to += count] = 0x0a;
    if (count === 0) this.warn("no-bases", bytes, at, "has no bases, so its read is empty");
    if (isHardClipped(bytes, at)) {
      this.warn("hard-clipped", bytes, at, "is hard-clipped, so its read lacks those bases");
    }
    if (isFasta) return;
    text[++to] = 0x2b;
    text[++to] = 0x0a;
    text[++to + count] = 0x0a;

    const original = this.#options.originalQualities ? bam.findTag(bytes, at, "OQ") : -1;
    if (original >= 0) {
      if (bytes[original + 2] !== 0x5a || bam.tagEnd(bytes, original) - original - 4 !== count) {
        throw this.fault(bytes, at, `its OQ tag is not text of ${count} qualities`);
      }
    } else if (!hasScores(bytes, at)) {
      const { defaultQuality } = this.#options;
      text.fill(33 + (defaultQuality ?? 1), to, to + count);
      if (defaultQuality !== undefined) return;
      return this.warn("no-qualities", bytes, at, "has no qualities, so each base is given 1");
    }
    const [from, offset] = original < 0 ? [bam.scoresAt(bytes, at), 0] : [original + 3, 33];
    if (!putScores(text, to, bytes, from, count, isReverse, offset)) {
      throw this.fault(bytes, at, "it has a quality outside 0 to 93");
    }
  }

  #title(out: BamBuilder, bytes: Uint8Array, at: number, sign: number): void {
    const size = bytes[at + bam.NAME_SIZE]! - 1;
    const isPaired = bytes[at + bam.FLAG]! & SAM_FLAGS.paired;
    const mate = this.#options.mateSuffixes && isPaired ? mateOf(bytes, at) : 0;
    let to = out.reserve(size + (mate ? 3 : 1));
    const text = out.bytes;
    text[to++] = sign;
    for (let from = at + bam.NAME, end = from + size; from < end; from++) {
      if ((text[to++] = bytes[from]!) < 0x20) {
        throw this.fault(bytes, at, "its name has a control character");
      }
    }
    if (mate) bam.setUint16(text, to, 0x2f | 0x30 + mate << 8);
    if (this.#options.tags!.length > 0) this.#tags(out, bytes, at);
  }

  /** Tags are spelt as in SAM, by printing a record that has nothing else. */
  #tags(out: BamBuilder, bytes: Uint8Array, at: number): void {
    const [tagged, tags] = [this.#tagged, this.#options.tags!];
    tagged.begin(BARE_NAME);
    tagged.bases(BARE_NAME, 0, 0);
    const end = at + bam.sizeOf(bytes, at);
    for (let tag = bam.tagsAt(bytes, at), next; tag < end; tag = next) {
      next = bam.tagEnd(bytes, tag);
      if (tags === "all" || tags.includes(String.fromCharCode(bytes[tag]!, bytes[tag + 1]!))) {
        tagged.raw(bytes, tag, next);
      }
    }
    tagged.end();
    try {
      for (const line of samText(tagged.take(NO_HEADER))) {
        out.raw(line, BARE_LINE.length, line.length - 1);
      }
    } catch (error) {
      throw error instanceof ParseError
        ? this.fault(bytes, at, "a tag has a tab or line end")
        : error;
    }
  }

  fault(bytes: Uint8Array, at: number, reason: string, code = "unprintable"): ParseError {
    const recordId = bam.idOf(bytes, at);
    const message = `Cannot take the read ${quote(recordId)}: ${reason}`;
    return new ParseError(code, message, { recordId, source: this.#options.name });
  }

  /** Warns of the first record of each kind. */
  warn(code: string, bytes: Uint8Array, at: number, what: string): void {
    if (this.#warned.has(code)) return;
    this.#warned.add(code);
    const recordId = bam.idOf(bytes, at);
    const reason = `The record ${quote(recordId)} ${what}. Others like it are not reported`;
    this.#options.onWarning?.(
      new ParseError(code, reason, { recordId, source: this.#options.name }),
    );
  }
}

function isHardClipped(bytes: Uint8Array, at: number): boolean {
  const [first, count] = [bam.cigarAt(bytes, at), bam.cigarCount(bytes, at)];
  return count > 0 && ((bytes[first]! & 15) === 5 || (bytes[first + 4 * count - 4]! & 15) === 5);
}

function putBases(
  text: DataView,
  to: number,
  bytes: Uint8Array,
  from: number,
  count: number,
  isReverse: boolean,
): void {
  const end = from + (count >> 1);
  if (isReverse) {
    if (count & 1) text.setUint8(to++, REVERSE[bytes[end]!]! >> 8);
    for (let at = end - 1; at >= from; at--, to += 2) {
      text.setUint16(to, REVERSE[bytes[at]!]!, true);
    }
  } else {
    for (; from < end; from++, to += 2) text.setUint16(to, FORWARD[bytes[from]!]!, true);
    if (count & 1) text.setUint8(to, FORWARD[bytes[end]!]!);
  }
}

/** Returns whether all the scores, less `offset`, are from 0 to 93. */
function putScores(
  text: Uint8Array,
  to: number,
  bytes: Uint8Array,
  from: number,
  count: number,
  isReverse: boolean,
  offset: number,
): boolean {
  const step = isReverse ? -1 : 1;
  let outside = 0;
  if (isReverse) from += count - 1;
  for (const end = to + count; to < end; from += step) {
    const score = bytes[from]! - offset;
    outside |= score | 93 - score;
    text[to++] = score + 33;
  }
  return outside >= 0;
}
