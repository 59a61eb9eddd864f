import { checkChoice, checkInteger, ParseError, quote } from "../internal/errors.ts";

/**
 * What some bases are: `T` template, `B` sample barcode, `M` molecular barcode (UMI), `C` cell
 * barcode, or `S` to be skipped.
 */
export type SegmentKind = "T" | "B" | "M" | "C" | "S";

/** A stretch of a read that is all of one kind. */
export interface ReadSegment {
  /** What its bases are. */
  readonly kind: SegmentKind;
  /** The place of its first base, counted from 0. */
  readonly start: number;
  /** How many bases it has, or `undefined` for all that are left, which may be none. */
  readonly length: number | undefined;
}

/** A segment with what one read has there. */
export interface ExtractedSegment extends ReadSegment {
  /** The bases. */
  readonly sequence: string;
  /** Their qualities, if the read has any. */
  readonly quality?: string;
}

const KINDS: readonly SegmentKind[] = ["T", "B", "M", "C", "S"];
const LONGEST = 2 ** 30;

/**
 * How the bases of a read divide into barcodes, UMIs and template. `8M12S+T` is a UMI of 8 bases,
 * 12 bases to skip, and template to the end. Only the last segment may have `+` for its length.
 *
 * @example Usage
 * ```ts
 * import { ReadStructure } from "@seqs/bio/fastq";
 * import assert from "node:assert/strict";
 *
 * const structure = new ReadStructure("2B3M+T");
 * assert.deepEqual(structure.segments[1], { kind: "M", start: 2, length: 3 });
 * assert.deepEqual(structure.extract("ACGGGTTTT").map((part) => part.sequence), ["AC", "GGG", "TTTT"]);
 * assert.throws(() => new ReadStructure("2BM"), { code: "read-structure", byteOffset: 2 });
 * ```
 */
export class ReadStructure {
  /** The segments, in the order of the read. */
  readonly segments: readonly ReadSegment[];
  /** The fewest bases that a read can have. */
  readonly minLength: number;
  /** How many bases the segments cover, or `undefined` if the last takes all that are left. */
  readonly fixedLength: number | undefined;

  /**
   * Parses a text, in which case and white space do not count, or lays segments end to end. A fault
   * in the text is a `ParseError` whose `byteOffset` is its place there, counted from 0.
   */
  constructor(structure: string | Iterable<{ kind: SegmentKind; length?: number }>) {
    const text = typeof structure === "string" ? structure : spell(structure);
    this.segments = Object.freeze(parse(text));
    const { start, length } = this.segments.at(-1)!;
    this.minLength = start + (length ?? 0);
    this.fixedLength = length === undefined ? undefined : this.minLength;
  }

  /** Returns the segments of one kind. */
  segmentsOf(kind: SegmentKind): ReadSegment[] {
    checkChoice("kind", kind, KINDS);
    return this.segments.filter((segment) => segment.kind === kind);
  }

  /** Returns the same structure, but with a last segment that takes all the bases left. */
  withOpenEnd(): ReadStructure {
    return new ReadStructure([...this.segments.slice(0, -1), { kind: this.segments.at(-1)!.kind }]);
  }

  /**
   * Cuts bases, or a record, into segments. Bases past a fixed length belong to none. A read below
   * {@linkcode minLength} is a `RangeError`.
   */
  extract(read: string | { sequence: string; quality?: string }): ExtractedSegment[] {
    const { sequence, quality } = typeof read === "string"
      ? { sequence: read, quality: undefined }
      : read;
    const refusal = (actual: string, expected: string | number): Error =>
      new RangeError(`Cannot cut a read as ${this}: ${actual}, expected ${expected}`);
    if (sequence.length < this.minLength) {
      throw refusal(`it has ${sequence.length} bases`, `${this.minLength} or more`);
    }
    if (quality !== undefined && quality.length !== sequence.length) {
      throw refusal(`quality length is ${quality.length}`, sequence.length);
    }
    return this.segments.map((segment) => {
      const cut = (text: string): string =>
        text.slice(segment.start, segment.start + (segment.length ?? Infinity));
      const part = { ...segment, sequence: cut(sequence) };
      return quality === undefined ? part : { ...part, quality: cut(quality) };
    });
  }

  /** Returns the text, such as `8M12S+T`. */
  toString(): string {
    return spell(this.segments);
  }
}

function spell(segments: Iterable<{ kind: SegmentKind; length?: number }>): string {
  return Array.from(segments, ({ kind, length }) => {
    const size = length === undefined ? "+" : checkInteger("length", length, 1, LONGEST);
    return size + checkChoice("kind", kind, KINDS);
  }).join("");
}

function parse(text: string): ReadSegment[] {
  const fault = (at: number, size: number, reason: string): Error => {
    const marked = `${text.slice(0, at)}[${text.slice(at, at + size)}]${text.slice(at + size)}`;
    const message = `Cannot parse read structure ${quote(marked)}: ${reason} at position ${at + 1}`;
    return new ParseError("read-structure", message, { byteOffset: at });
  };
  const segments: ReadSegment[] = [];
  let start = 0;
  for (const match of text.matchAll(/(?=\S)(\+|\d*)\s*(\S?)/gu)) {
    const [whole, size, letter] = match as unknown as [string, string, string];
    const letterAt = match.index + whole.length - letter.length;
    const kind = KINDS.find((kind) => kind === letter || kind.toLowerCase() === letter);
    if (segments.length > 0 && segments.at(-1)!.length === undefined) {
      throw fault(match.index, whole.length, "only the last segment may have +, but one follows");
    }
    if (!size) throw fault(letterAt, letter.length, "expected a length or +");
    if (!kind) throw fault(letterAt, letter.length, "expected T, B, M, C or S");
    const length = size === "+" ? undefined : Number(size);
    if (length === 0 || start + (length ?? 0) > LONGEST) {
      throw fault(match.index, size.length, `expected a length from 1 to ${LONGEST - start}`);
    }
    segments.push(Object.freeze({ kind, start, length }));
    start += length ?? 0;
  }
  if (segments.length === 0) throw fault(text.length, 0, "expected a segment such as 8M or +T");
  return segments;
}
