/**
 * The name tokeniser of CRAM 3.1 (CRAM codecs, section 5). A name is cut into words and numbers,
 * each coded against the same token of an earlier name, with a stream for each place and type.
 *
 * @module
 */

import { Cursor, Damage } from "../cursor.ts";
import { decodeRansNx16 } from "./rans_nx16.ts";

const [TYPE, STRING, CHARACTER, PADDED, WIDTH, DUPLICATE, DIFFERENT] = [0, 1, 2, 3, 4, 5, 6];
const [NUMBER, DELTA, PADDED_DELTA, MATCH, NOTHING, END] = [7, 8, 9, 10, 11, 12];
const MOST_TOKENS = 128;
const WHAT = "a stream of name tokens";

/** Returns the names, each ended by a zero. */
export async function decodeNames(data: Uint8Array, most: number): Promise<Uint8Array> {
  const input = new Cursor(data, "tokenised names");
  const [size, count] = [input.uint32(), input.uint32()];
  if (size > most || count > size) throw new Damage("tokenised names disagree with their block");
  return new Names(await readStreams(input, size, count), size).decode(count);
}

/** The stream for a place and a type is at `place << 4 | type`. */
async function readStreams(input: Cursor, size: number, count: number): Promise<Cursor[]> {
  const decode = input.byte() ? (await import("./arithmetic.ts")).decodeArithmetic : decodeRansNx16;
  const streams = new Array<Cursor>(MOST_TOKENS << 4).fill(new Cursor(new Uint8Array(), WHAT));
  // No character takes more than a type, a width and a number.
  let room = 8 * size + 1024;
  for (let place = -1; input.left > 0;) {
    const head = input.byte();
    const type = head & 63;
    if (head & 128) place++;
    if (place < 0 || place >= MOST_TOKENS || type > END || room < 0) {
      throw new Damage("tokenised names have an impossible stream");
    }
    // A place without a stream of types has this type in the first name, and matches after it.
    if (head & 128 && type !== TYPE) {
      streams[place << 4] = new Cursor(new Uint8Array(count).fill(MATCH).fill(type, 0, 1), WHAT);
    }
    const bytes = head & 64
      ? streams[input.byte() << 4 | input.byte()]?.bytes ?? new Uint8Array()
      : await decode(input.take(input.uint7()), room);
    if (!(head & 64)) room -= bytes.length;
    streams[place << 4 | type] = new Cursor(bytes, WHAT);
  }
  return streams;
}

class Names {
  #streams: Cursor[];
  #output: Uint8Array;
  #at = 0;
  /** Two cells a token: where its text starts, and its value if it is a number. */
  #tokens = new Int32Array(1024);

  constructor(streams: Cursor[], size: number) {
    this.#streams = streams;
    this.#output = new Uint8Array(size);
  }

  decode(count: number): Uint8Array {
    /** For each name, the cells of its first token and of its end. */
    const firsts = new Int32Array(count), ends = new Int32Array(count);
    for (let name = 0, cell = 0; name < count; name++) {
      const kind = this.#streams[TYPE]!.byte();
      const other = kind === DUPLICATE || kind === DIFFERENT
        ? name - this.#streams[kind]!.uint32()
        : -1;
      if (other < 0) throw new Damage("a tokenised name refers to none before it");
      const first = firsts[other]!, end = ends[other]!;
      if (kind === DUPLICATE) this.#copy(this.#tokens[first]!, this.#tokens[end]!);
      firsts[name] = kind === DUPLICATE ? first : cell;
      ends[name] = kind === DUPLICATE ? end : this.#decodeName(cell, first, end);
      if (kind !== DUPLICATE) cell = ends[name]! + 2;
      this.#output[this.#claim(1)] = 0;
    }
    return this.#output.subarray(0, this.#at);
  }

  /** Decodes tokens into cells from `cell` on, against those from `other`. Returns the last cell. */
  #decodeName(cell: number, other: number, otherEnd: number): number {
    if (cell + 2 * MOST_TOKENS > this.#tokens.length) {
      const full = this.#tokens;
      (this.#tokens = new Int32Array(2 * full.length)).set(full);
    }
    const streams = this.#streams, tokens = this.#tokens, output = this.#output;
    for (let place = 16; place < streams.length; place += 16, cell += 2, other += 2) {
      const type = streams[place]!.byte();
      tokens[cell] = this.#at;
      if (type === END) return cell;
      if (type > END || type >= DELTA && type <= MATCH && other >= otherEnd) break;
      const stream = streams[place | type]!;
      if (type === MATCH) {
        this.#copy(tokens[other]!, tokens[other + 2]!);
        tokens[cell + 1] = tokens[other + 1]!;
      } else if (type === NUMBER || type === PADDED) {
        const width = type === PADDED ? streams[place | WIDTH]!.byte() : 1;
        this.#putNumber(tokens[cell + 1] = stream.uint32(), width);
      } else if (type === DELTA || type === PADDED_DELTA) {
        const width = type === DELTA ? 1 : tokens[other + 2]! - tokens[other]!;
        this.#putNumber(tokens[cell + 1] = tokens[other + 1]! + stream.byte() >>> 0, width);
      } else if (type === CHARACTER) output[this.#claim(1)] = stream.byte();
      else if (type === STRING) {
        for (let byte; (byte = stream.byte()) !== 0;) output[this.#claim(1)] = byte;
      } else if (type !== NOTHING) break;
    }
    throw new Damage("a tokenised name has an impossible token");
  }

  #putNumber(value: number, width: number): void {
    let digits = 1;
    for (let power = 10; power <= value; power *= 10) digits++;
    const start = this.#claim(Math.max(digits, width));
    for (let at = this.#at - 1; at >= start; at--) {
      const tens = value / 10 >>> 0;
      this.#output[at] = 48 + value - 10 * tens;
      value = tens;
    }
  }

  #copy(from: number, to: number): void {
    const output = this.#output;
    for (let at = this.#claim(to - from); from < to;) output[at++] = output[from++]!;
  }

  /** Returns the place for the next `size` bytes. */
  #claim(size: number): number {
    const at = this.#at;
    if (size > this.#output.length - at) throw new Damage("names are longer than their block");
    this.#at = at + size;
    return at;
  }
}
