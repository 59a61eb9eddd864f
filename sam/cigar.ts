import { checkInteger, ParseError, quote } from "../internal/errors.ts";
import {
  CONSUMES_QUERY,
  CONSUMES_REFERENCE,
  MAX_OPERATION_LENGTH,
  OPERATIONS,
} from "./bam_layout.ts";

/**
 * What a stretch of an alignment is (SAM specification, section 1.4): aligned (`M`, or `=` and `X`
 * to tell matches from mismatches), inserted (`I`), deleted (`D`), skipped like an intron (`N`),
 * clipped but kept in the sequence (`S`), clipped and gone (`H`), or padding (`P`).
 */
export type CigarOperation = "M" | "I" | "D" | "N" | "S" | "H" | "P" | "=" | "X";

/** The code of each operation by its letter's, and -1 for any other character of ASCII. */
const CODES = /* @__PURE__ */ Int8Array.from(
  { length: 128 },
  (_, byte) => OPERATIONS.indexOf(String.fromCharCode(byte)),
);

/** One stretch of an alignment. */
export interface CigarElement {
  /** What it is. */
  readonly operation: CigarOperation;
  /** How long it is. */
  readonly length: number;
}

/**
 * How a read, the query, lies on the reference. It does not change.
 *
 * @example Usage
 * ```ts
 * import { Cigar } from "@seqs/bio/sam";
 * import assert from "node:assert/strict";
 *
 * const cigar = new Cigar("50M2D5M2I10S");
 * assert.deepEqual([cigar.queryLength, cigar.referenceLength], [67, 57]);
 * assert.deepEqual(cigar.elements[1], { operation: "D", length: 2 });
 * assert.deepEqual([cigar.lengthOf("ID"), cigar.lengthOf("SH")], [4, 10]);
 * assert.deepEqual(cigar.reverse().alignedOffsets(), { start: 10, end: 67 });
 * assert.throws(() => new Cigar("10M5U"), /10M5\[U\]/);
 * ```
 */
export class Cigar implements Iterable<CigarElement> {
  /** The stretches, from left to right on the reference. */
  readonly elements: readonly CigarElement[];

  /** Takes elements or text, in which `*` is none. Bad text is a `ParseError` that marks the place. */
  constructor(cigar: string | Iterable<CigarElement> = []) {
    const frozen = ({ operation, length }: CigarElement): CigarElement =>
      Object.freeze({ operation, length });
    this.elements = Object.freeze(checkedElements(cigar).map(frozen));
    Object.freeze(this);
  }

  /** The bases of the read that it accounts for: soft clips count, and hard clips do not. */
  get queryLength(): number {
    return totalLength(this.elements, CONSUMES_QUERY);
  }

  /** The bases of the reference that it spans. */
  get referenceLength(): number {
    return totalLength(this.elements, CONSUMES_REFERENCE);
  }

  /**
   * Adds up the lengths of some operations: `"ID"` for the bases in indels, `"SH"` for those that
   * are clipped, `"M=X"` for those that are aligned. It is 0 if it has none of them.
   */
  lengthOf(operations: string): number {
    let kinds = 0;
    for (const letter of operations) kinds |= 1 << codeOf(letter);
    return totalLength(this.elements, kinds);
  }

  /** Returns it from right to left. */
  reverse(): Cigar {
    return new Cigar(this.elements.toReversed());
  }

  /** Returns it with no empty elements, and with neighbours of one kind joined. */
  coalesce(): Cigar {
    const joined: { operation: CigarOperation; length: number }[] = [];
    for (const element of this.elements) {
      const last = joined.at(-1);
      if (last?.operation === element.operation) last.length += element.length;
      else if (element.length > 0) joined.push({ ...element });
    }
    return new Cigar(joined);
  }

  /** Returns its start, up to and with the read's `length`th base. */
  truncateQuery(length: number): Cigar {
    return this.#truncate(CONSUMES_QUERY, length);
  }

  /** Returns its start, up to and with the `length`th base of the reference that it spans. */
  truncateReference(length: number): Cigar {
    return this.#truncate(CONSUMES_REFERENCE, length);
  }

  #truncate(kinds: number, length: number): Cigar {
    let left = checkInteger("length", length);
    const kept: CigarElement[] = [];
    for (const element of this.elements) {
      if (left <= 0) break;
      const used = lengthOn(kinds, element);
      kept.push(used > left ? { ...element, length: left } : element);
      left -= used;
    }
    return new Cigar(kept);
  }

  /**
   * Returns the part of the read's sequence that lies between its clips, 0-based and half-open, or
   * `undefined` if no base does.
   */
  alignedOffsets(): { start: number; end: number } | undefined {
    let offset = 0;
    let aligned: { start: number; end: number } | undefined;
    for (const element of this.elements) {
      const end = offset + lengthOn(CONSUMES_QUERY, element);
      if (end > offset && element.operation !== "S") {
        aligned = { start: aligned?.start ?? offset, end };
      }
      offset = end;
    }
    return aligned;
  }

  /** Yields the elements. */
  [Symbol.iterator](): Iterator<CigarElement> {
    return this.elements[Symbol.iterator]();
  }

  /** Returns it as SAM has it, so `*` if it is empty. */
  toString(): string {
    return this.elements.map(({ length, operation }) => length + operation).join("") || "*";
  }

  /** In JSON it is its text. */
  toJSON(): string {
    return this.toString();
  }
}

/** Adds up the lengths of those operations that have their bit in `kinds`. */
export function totalLength(elements: readonly CigarElement[], kinds: number): number {
  return elements.reduce((sum, element) => sum + lengthOn(kinds, element), 0);
}

function lengthOn(kinds: number, { operation, length }: CigarElement): number {
  return kinds >> CODES[operation.charCodeAt(0)]! & 1 ? length : 0;
}

export function codeOf(operation: string): number {
  if (operation?.length !== 1 || !(CODES[operation.charCodeAt(0)]! >= 0)) {
    throw new TypeError(
      `Cannot use the CIGAR operation ${quote(String(operation))}: expected one of ${OPERATIONS}`,
    );
  }
  return CODES[operation.charCodeAt(0)]!;
}

/** Takes what the constructor does, and spares the cost of freezing it. */
export function checkedElements(cigar: string | Iterable<CigarElement> = []): CigarElement[] {
  const elements = [...typeof cigar === "string" ? parse(cigar) : cigar];
  for (const { operation, length } of elements) {
    codeOf(operation);
    checkInteger("the length of a CIGAR operation", length, 0, MAX_OPERATION_LENGTH);
  }
  return elements;
}

function* parse(text: string): Generator<CigarElement> {
  const fault = (from: number, to: number, expected: string): ParseError => {
    const before = (from > 30 ? "..." : "") + text.slice(Math.max(0, from - 30), from);
    const marked = quote(`${before}[${text.slice(from, to)}]${text.slice(to)}`);
    const reason = `Cannot parse the CIGAR ${marked}: expected ${expected}`;
    return new ParseError("invalid-cigar", reason, { byteOffset: from });
  };
  if (text === "*") return;
  if (text === "") throw fault(0, 0, "a length, or * for no CIGAR");
  for (const { 0: whole, 1: digits, 2: letter, index } of text.matchAll(/(?!$)(\d*)([^]?)/g)) {
    const end = index + digits!.length;
    if (!digits) throw fault(index, index + 1, "a length");
    if (!letter || !OPERATIONS.includes(letter)) {
      throw fault(end, index + whole.length, `one of ${OPERATIONS}`);
    }
    if (+digits > MAX_OPERATION_LENGTH) throw fault(index, end, `at most ${MAX_OPERATION_LENGTH}`);
    yield { operation: letter as CigarOperation, length: +digits };
  }
}
