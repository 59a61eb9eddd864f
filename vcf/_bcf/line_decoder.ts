/** Turns BCF records into the lines of VCF that say the same. */

import { LF, TAB } from "../../internal/ascii.ts";
import { describeByte } from "../../internal/errors.ts";
import { encodeText } from "../../internal/text.ts";
import { LineBatch } from "../batch.ts";
import { ByteBuffer } from "./buffer.ts";
import type { Dictionaries } from "./dictionaries.ts";
import * as bcf from "./layout.ts";
import type { Vector } from "./layout.ts";
import type { Entry } from "./names.ts";
import { NUMBER_ROOM, writeInteger } from "./numbers.ts";
import { type Field, isDelimiter, roomFor, writeSamples, writeValue } from "./value_text.ts";

const { CHARACTER, END_OF_VECTOR, Fault, FLOAT, int32, integerAt, MISSING, NONE, SIZES } = bcf;
const [COMMA, DOT, COLON, SEMICOLON, EQUALS] = [0x2c, 0x2e, 0x3a, 0x3b, 0x3d];

/** It trusts nothing in a record but its size. */
export class LineDecoder {
  /** The lines, each with its line feed, and where each starts and ends. */
  #out = new ByteBuffer();
  #offsets: number[] = [];
  #dictionaries: Dictionaries;
  #contig = "";
  #contigBytes: Uint8Array = new Uint8Array();
  #bytes: Uint8Array = new Uint8Array();
  #at = 0;
  #end = 0;

  constructor(dictionaries: Dictionaries) {
    this.#dictionaries = dictionaries;
  }

  get isEmpty(): boolean {
    return this.#offsets.length === 0;
  }

  /** Whether it is time to {@linkcode take}. */
  get isFull(): boolean {
    return this.#out.size >= 256 * 1024;
  }

  /** Lends the lines, until more are added. */
  take(): LineBatch {
    const offsets = new Int32Array(this.#offsets.splice(0));
    return new LineBatch(this.#dictionaries.header, this.#out.take(), offsets, offsets.length / 2);
  }

  /** Adds the line of the record at `at`, or throws a `Fault`. */
  add(bytes: Uint8Array, at: number): void {
    const out = this.#out;
    const lineStart = out.size;
    this.#bytes = bytes;
    this.#at = at + bcf.ID;
    const sharedEnd = this.#end = at + 8 + (int32(bytes, at + bcf.SHARED_SIZE) >>> 0);
    const { name } = this.#dictionaries.contigOf(bytes, at);
    if (name !== this.#contig) this.#contigBytes = encodeText(this.#contig = name);
    out.append(this.#contigBytes);
    out.byte(TAB);
    out.size = writeInteger(out.reserve(NUMBER_ROOM), out.size, int32(bytes, at + bcf.START) + 1);
    this.#word(TAB, TAB);
    const counts = int32(bytes, at + bcf.INFO_COUNT);
    const alleles = counts >>> 16;
    if (alleles === 0) throw new Fault("it has no REF");
    for (let i = 0; i < alleles; i++) this.#word(i < 2 ? TAB : COMMA, i > 0 ? COMMA : TAB);
    if (alleles === 1) this.#emptyColumn();
    out.byte(TAB);
    this.#value({ type: FLOAT, count: 1, at: at + bcf.QUALITY }, TAB);
    this.#filters();
    this.#info(counts & 0xffff);
    if (this.#at !== sharedEnd) throw new Fault("its site's fields do not fill their space");
    this.#end = at + bcf.sizeOf(bytes, at);
    this.#samples(int32(bytes, at + bcf.SAMPLE_COUNT) & 0xffffff, bytes[at + bcf.FORMAT_COUNT]!);
    this.#offsets.push(lineStart, out.size);
    out.byte(LF);
  }

  #emptyColumn(): void {
    this.#out.byte(TAB);
    this.#out.byte(DOT);
  }

  /** The ID or an allele, which have no way to escape a delimiter. */
  #word(before: number, delimiter: number): void {
    const vector = this.#vector(1);
    const { type, count, at } = vector;
    if (type !== CHARACTER && count > 0) throw new Fault("its ID or an allele is no string");
    for (let i = 0; i < count; i++) {
      const byte = this.#bytes[at + i]!;
      if (!isDelimiter(byte, delimiter)) continue;
      throw new Fault(`its ID or an allele holds ${describeByte(byte)}`);
    }
    this.#out.byte(before);
    this.#value(vector, delimiter);
  }

  #filters(): void {
    const { type, count, at } = this.#vector(1);
    if (count > 0 && type > bcf.INT32) throw new Fault("its filters are not integers");
    let i = 0;
    for (; i < count; i++) {
      const index = integerAt(this.#bytes, at + i * SIZES[type]!, type);
      if (index === END_OF_VECTOR || (index === MISSING && count === 1)) break;
      this.#out.byte(i === 0 ? TAB : SEMICOLON);
      this.#out.append(this.#key(index).bytes);
    }
    if (i === 0) this.#emptyColumn();
  }

  #info(count: number): void {
    const out = this.#out;
    if (count === 0) this.#emptyColumn();
    for (let i = 0; i < count; i++) {
      const key = this.#key(this.#integer());
      const vector = this.#vector(1);
      out.byte(i === 0 ? TAB : SEMICOLON);
      out.append(key.bytes);
      // A flag may be stored as any number. One that was given a value in VCF keeps it as a string.
      const isText = vector.type === CHARACTER && vector.count > 0;
      if (vector.type === NONE || (key.INFO === "Flag" && !isText)) continue;
      out.byte(EQUALS);
      this.#value(vector, SEMICOLON);
    }
  }

  #samples(samples: number, keys: number): void {
    const out = this.#out;
    const { samples: expected } = this.#dictionaries;
    if (samples !== expected && keys > 0) {
      throw new Fault(`it has ${samples} samples, and the header ${expected}`);
    }
    if (expected === 0) return;
    if (keys === 0) { for (let i = 0; i <= expected; i++) this.#emptyColumn(); }
    const fields: Field[] = [];
    for (let i = 0; i < keys; i++) {
      const key = this.#key(this.#integer());
      const { type, count, at } = this.#vector(samples);
      out.byte(i === 0 ? TAB : COLON);
      out.append(key.bytes);
      const isGenotype = key.name === "GT" && type <= bcf.INT32;
      fields.push({ type, count, at, size: count * SIZES[type]!, isGenotype });
    }
    if (this.#at !== this.#end) throw new Fault("its samples' fields do not fill their space");
    if (keys > 0) writeSamples(out, this.#bytes, fields, this.#dictionaries);
  }

  #value(vector: Vector, delimiter: number): void {
    const out = this.#out;
    out.size = writeValue(out.reserve(roomFor(vector)), out.size, this.#bytes, vector, delimiter);
  }

  #key(index: number): Entry {
    const key = this.#dictionaries.keys.entries[index];
    if (!key) throw new Fault(`it uses key ${index}, which the header does not declare`);
    return key;
  }

  /** Moves past bytes, and returns where they start. */
  #take(size: number): number {
    if (size > this.#end - this.#at) throw new Fault("its fields are larger than the record");
    return (this.#at += size) - size;
  }

  #integer(): number {
    const type = this.#bytes[this.#take(1)]! - 0x10;
    if (type < bcf.INT8 || type > bcf.INT32) throw new Fault("a key or a count is no integer");
    const value = integerAt(this.#bytes, this.#take(SIZES[type]!), type);
    if (value < 0) throw new Fault("a key or a count is negative");
    return value;
  }

  /** Moves past a type and as many vectors of it. */
  #vector(times: number): Vector {
    const byte = this.#bytes[this.#take(1)]!;
    const type = byte & 15;
    const size = SIZES[type];
    if (size === undefined) throw new Fault(`a value has the unknown type ${type}`);
    const count = byte >> 4 === bcf.LONG ? this.#integer() : byte >> 4;
    return { type, count: type === NONE ? 0 : count, at: this.#take(times * count * size) };
  }
}
