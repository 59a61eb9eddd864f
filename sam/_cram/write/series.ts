/**
 * CRAM stores records by column. Here each data series and each kind of tag has an external block of
 * its own, and the compression header says how to read them (CRAM 3, sections 8.4 and 13).
 *
 * @module
 */

import { VALUE_SIZES } from "../../bam_layout.ts";
import { Bytes } from "./bytes.ts";

/** A series' block has its place here, from 1, as its ID. `BBLength` is the other half of `BB`. */
// deno-fmt-ignore
const NAMES = [
  "BF", "CF", "RI", "RL", "AP", "RG", "RN", "MF", "NS", "NP", "TS", "NF", "TL", "FN", "FC", "FP",
  "DL", "BB", "BBLength", "BS", "IN", "RS", "PD", "HC", "SC", "MQ", "BA", "QS",
] as const;

export type Series = Record<typeof NAMES[number], Bytes>;

/** For the reference bases A, C, G, T and N: the read base of each code. Transitions come first. */
export const SUBSTITUTIONS = { A: "GCTN", C: "TAGN", G: "ATCN", T: "CGAN", N: "ACGT" };

/** What follows each text tag. SAM has no way to put one inside. */
export const TAG_STOP = 0x09;

const encoding = (codec: number, parameters: Bytes): Bytes =>
  new Bytes().itf8(codec).sized(parameters);
const external = (id: number): Bytes => encoding(1, new Bytes().itf8(id));
/** A Huffman code of one symbol takes no bits. */
const constant = (value: number): Bytes =>
  encoding(3, new Bytes().itf8Array([value]).itf8Array([0]));
const withLength = (length: Bytes, id: number): Bytes =>
  encoding(4, length.copy(external(id).view));
const withStop = (stop: number, id: number): Bytes => encoding(5, new Bytes().byte(stop).itf8(id));

/** The columns of one slice. */
export class Columns {
  readonly series: Series = Object.fromEntries(NAMES.map((name) => [name, new Bytes()])) as Series;
  /** The values of tags, by their name and type as three bytes, which is also their block's ID. */
  #tags = new Map<number, Bytes>();
  /** The numbers of the lists of tags that records have. */
  #lines = new Map<string, number>();
  #lastLine: readonly number[] | undefined;
  #lastNumber = 0;

  clear(): void {
    for (const name of NAMES) this.series[name].length = 0;
    this.#tags.clear();
    this.#lines.clear();
    this.#lastLine = undefined;
  }

  tag(key: number): Bytes {
    let values = this.#tags.get(key);
    if (!values) this.#tags.set(key, values = new Bytes());
    return values;
  }

  /** Returns the number of a list of tags in the dictionary. */
  line(keys: readonly number[]): number {
    const last = this.#lastLine;
    if (last?.length === keys.length && keys.every((key, i) => key === last[i])) {
      return this.#lastNumber;
    }
    let text = "";
    for (const key of keys) text += String.fromCharCode(key >> 16, key >> 8 & 255, key & 255);
    if (!this.#lines.has(text)) this.#lines.set(text, this.#lines.size);
    this.#lastLine = keys;
    return this.#lastNumber = this.#lines.get(text)!;
  }

  /** The columns that hold anything, by the IDs of their blocks. */
  filled(): [number, Bytes][] {
    const series = NAMES.map((name, i): [number, Bytes] => [i + 1, this.series[name]]);
    return [...series, ...this.#tags].filter(([, bytes]) => bytes.length > 0);
  }

  compressionHeader(usesDeltas: boolean, usesReference: boolean): Uint8Array {
    const dictionary = new Bytes();
    for (const line of this.#lines.keys()) dictionary.ascii(line).byte(0);
    const preservation = [
      new Bytes().ascii("RN").byte(1),
      new Bytes().ascii("AP").byte(+usesDeltas),
      new Bytes().ascii("RR").byte(+usesReference),
      new Bytes().ascii("SM").copy(substitutionMatrix()),
      new Bytes().ascii("TD").sized(dictionary),
    ];
    const series = NAMES.flatMap((name, i) => {
      // A read group stays a tag, which keeps its place among the others.
      if (name === "RG") return new Bytes().ascii(name).copy(constant(-1).view);
      if (name === "BBLength" || this.series[name].length === 0) return [];
      return new Bytes().ascii(name).copy(seriesEncoding(name, i + 1).view);
    });
    const tags = [...this.#tags.keys()].map((key) =>
      new Bytes().itf8(key).copy(tagEncoding(key).view)
    );
    const out = new Bytes();
    for (const entries of [preservation, series, tags]) {
      const map = new Bytes().itf8(entries.length);
      for (const entry of entries) map.copy(entry.view);
      out.sized(map);
    }
    return out.view;
  }
}

function seriesEncoding(name: keyof Series, id: number): Bytes {
  if (name === "BB") return withLength(external(id + 1), id);
  return name === "RN" || name === "IN" || name === "SC" ? withStop(0, id) : external(id);
}

function tagEncoding(key: number): Bytes {
  const size = VALUE_SIZES[key & 255]!;
  if (size > 0) return withLength(constant(size), key);
  return (key & 255) === 0x42 ? withLength(external(key), key) : withStop(TAG_STOP, key);
}

/** A byte for each reference base: the codes of the four others in order, two bits each. */
function substitutionMatrix(): Uint8Array {
  return Uint8Array.from(
    Object.entries(SUBSTITUTIONS),
    ([base, byCode]) =>
      [..."ACGTN".replace(base, "")].reduce((byte, other) => byte << 2 | byCode.indexOf(other), 0),
  );
}
