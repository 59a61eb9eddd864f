/** Turns lines of VCF into BCF records. What BCF cannot hold is refused, never dropped. */

import { quote } from "../../internal/errors.ts";
import { decodeText } from "../../internal/text.ts";
import { find } from "../line.ts";
import type { Dictionaries } from "./dictionaries.ts";
import * as bcf from "./layout.ts";
import type { Entry } from "./names.ts";
import { readFloat, readInteger } from "./numbers.ts";
import { type Cells, ValueWriter } from "./value_writer.ts";

const { Fault } = bcf;
const SPACE = 0x20;
const [TAB, COMMA, DOT, COLON, SEMICOLON, EQUALS] = [0x09, 0x2c, 0x2e, 0x3a, 0x3b, 0x3d];

export class LineEncoder {
  /** The records. */
  readonly out: ValueWriter = new ValueWriter();
  #dictionaries: Dictionaries;
  #cells: Cells = { text: new Uint8Array(), bounds: new Int32Array(2), from: 0, to: 2 };
  /** The column that is being read, and the end of its line. */
  #from = 0;
  #to = 0;
  #end = 0;
  /** What is being read, for messages. */
  #column = "";
  #key: Entry | undefined;

  constructor(dictionaries: Dictionaries) {
    this.#dictionaries = dictionaries;
  }

  /** Adds a line, without its line end, that covers `length` bases. Or it throws a `Fault`. */
  add(text: Uint8Array, from: number, to: number, length: number): void {
    const { size } = this.out;
    this.#cells.text = text;
    this.#to = from - 1;
    // Editors leave spaces at the ends of lines.
    while (to > from && text[to - 1] === SPACE) to--;
    this.#end = to;
    try {
      this.#record(text, length);
    } catch (error) {
      this.out.size = size;
      if (!(error instanceof Fault)) throw error;
      const key = this.#key ? ` ${quote(this.#key.name)}` : "";
      throw new Fault(`${this.#column}${key} ${error.message}`, error.code);
    }
  }

  #record(text: Uint8Array, length: number): void {
    const { out } = this;
    const record = out.size;
    out.reserve(bcf.ID);
    out.size += bcf.ID;
    const set = (field: number, value: number): void => {
      for (let i = 0; i < 4; i++) out.bytes[record + field + i] = value >> 8 * i;
    };
    this.#next("CHROM");
    const contig = this.#dictionaries.contigs.find(text, this.#from, this.#to);
    if (!contig) throw this.#undeclared("contig", this.#from, this.#to);
    set(bcf.CONTIG, contig.index);
    this.#next("POS");
    const start = readInteger(text, this.#from, this.#to) - 1;
    if (start < -1) throw new Fault("is no position", "invalid-value");
    if (start + length > bcf.MOST_INTEGER) throw new Fault("starts a span past 2^31", "limit");
    set(bcf.START, start);
    set(bcf.REFERENCE_LENGTH, length);
    const hasId = this.#next("ID");
    out.string(text, this.#from, hasId ? this.#to : this.#from);
    this.#next("REF");
    out.string(text, this.#from, this.#to);
    let alleles = 1;
    for (let at = this.#first("ALT"), end; at <= this.#to; at = end + 1, alleles++) {
      out.string(text, at, end = find(text, COMMA, at, this.#to));
    }
    checkCount(alleles - 1, 0xfffe);
    this.#next("QUAL");
    set(bcf.QUALITY, readFloat(text, this.#from, this.#to));
    out.list(this.#keys("FILTER", SEMICOLON).map((key) => key.index));
    set(bcf.INFO_COUNT, this.#info(text) | alleles << 16);
    const sharedEnd = out.size;
    set(bcf.SHARED_SIZE, sharedEnd - record - 8);
    set(bcf.SAMPLE_COUNT, this.#samples(text) << 24 | this.#dictionaries.samples);
    set(bcf.SAMPLES_SIZE, out.size - sharedEnd);
  }

  /** Moves to the next column, and tells whether it holds anything. */
  #next(column: string): boolean {
    const { text } = this.#cells;
    this.#column = column;
    this.#key = undefined;
    const from = this.#from = this.#to + 1;
    if (from > this.#end) throw new Fault("is missing");
    const to = this.#to = find(text, TAB, from, this.#end);
    return to > from + (text[from] === DOT ? 1 : 0);
  }

  /** Moves to a column that is a list, and returns its start, or a place past an empty one. */
  #first(column: string): number {
    return this.#next(column) ? this.#from : this.#to + 1;
  }

  #keys(column: "FILTER" | "FORMAT", delimiter: number): Entry[] {
    const keys: Entry[] = [];
    for (let at = this.#first(column), end; at <= this.#to; at = end + 1) {
      end = find(this.#cells.text, delimiter, at, this.#to);
      if (end > at || column === "FORMAT") keys.push(this.#find(column, at, end));
    }
    return keys;
  }

  #find(column: "FILTER" | "INFO" | "FORMAT", from: number, to: number): Entry {
    const key = this.#dictionaries.keys.find(this.#cells.text, from, to);
    if (key?.[column] === undefined) throw this.#undeclared(column, from, to);
    return key;
  }

  #undeclared(kind: string, from: number, to: number): Error {
    this.#key = undefined;
    const name = quote(decodeText(this.#cells.text.subarray(from, to)));
    const reason = `${name} is not in the header. BCF needs a ##${kind} line for it`;
    return new Fault(reason, kind === "contig" ? "undeclared-contig" : "undeclared-key");
  }

  #info(text: Uint8Array): number {
    const { out } = this;
    const cells = this.#cells;
    [cells.from, cells.to] = [0, 2];
    let count = 0;
    for (let at = this.#first("INFO"), end; at <= this.#to; at = end + 1) {
      end = find(text, SEMICOLON, at, this.#to);
      if (end === at) continue;
      const equals = find(text, EQUALS, at, end);
      const { index, INFO: type } = this.#key = this.#find("INFO", at, equals);
      out.integer(index);
      count++;
      cells.bounds[0] = equals + 1;
      cells.bounds[1] = end;
      if (equals === end) out.byte(bcf.NONE);
      else this.#values(type!);
    }
    this.#key = undefined;
    return checkCount(count, 0xffff);
  }

  #values(type: string): void {
    if (type === "Integer" || type === "Float") this.out.numbers(this.#cells, type === "Float");
    else this.out.strings(this.#cells);
  }

  /** Returns the number of fields. */
  #samples(text: Uint8Array): number {
    const { samples, hasFirstPhase } = this.#dictionaries;
    // With no samples, a FORMAT column says nothing.
    if (samples === 0 && find(text, TAB, this.#to + 1, this.#end) >= this.#end) return 0;
    const keys = this.#keys("FORMAT", COLON);
    const cells = this.#cells;
    this.#split(text, checkCount(keys.length, 0xff));
    for (const [i, key] of keys.entries()) {
      this.#key = key;
      if (keys.indexOf(key) < i) throw new Fault("comes twice");
      this.out.integer(key.index);
      cells.to = (cells.from = 2 * i * samples) + 2 * samples;
      if (key.name === "GT") this.out.genotypes(cells, hasFirstPhase);
      else this.#values(key.FORMAT!);
    }
    return keys.length;
  }

  /** Finds every sample's fields, and keeps those of one key together. A dropped one is empty. */
  #split(text: Uint8Array, keys: number): void {
    const { samples } = this.#dictionaries;
    const size = 2 * keys * samples;
    if (size > this.#cells.bounds.length) this.#cells.bounds = new Int32Array(size);
    const { bounds } = this.#cells;
    const end = this.#end;
    let at = this.#to;
    let sample = 0;
    for (; sample < samples && at < end; sample++) {
      let cell = 2 * sample;
      do {
        const from = ++at;
        for (let byte; at < end && (byte = text[at]) !== COLON && byte !== TAB;) at++;
        if (cell < size) {
          bounds[cell] = from;
          bounds[cell + 1] = at;
          cell += 2 * samples;
        } else if (keys > 0 || at > from + (text[from] === DOT ? 1 : 0)) {
          throw new Fault(`has ${keys} keys, and sample ${sample + 1} more values`);
        }
      } while (at < end && text[at] === COLON);
      for (; cell < size; cell += 2 * samples) bounds[cell] = bounds[cell + 1] = at;
    }
    if (sample === samples && at === end) return;
    throw new Fault(`is followed by ${at < end ? "more" : sample} samples, expected ${samples}`);
  }
}

function checkCount(count: number, most: number): number {
  if (count > most) throw new Fault(`has ${count} entries, expected at most ${most}`, "limit");
  return count;
}
