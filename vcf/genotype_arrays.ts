/** The genotypes of all samples, straight from the bytes of a line. */

import { TAB } from "../internal/ascii.ts";
import { Genotype } from "./genotype.ts";
import type { VcfHeader } from "./header.ts";
import { COLON, DOT, find, FORMAT, type Line, SAMPLES, textOf } from "./line.ts";

/** The genotypes of all samples at one site, as numbers. */
export interface GenotypeArrays {
  /** The greatest ploidy of any sample, or 0 if the record has no `GT`. */
  ploidy: number;
  /**
   * `ploidy` numbers for each sample in turn: 0 for REF, 1 for the first ALT and so on, -1 for a
   * copy that is not called, and -2 to fill up a sample that has fewer copies.
   */
  alleles: Int32Array;
  /** For each sample, 1 if all its copies are phased, and else 0. */
  phased: Uint8Array;
}

const SLASH = 0x2f, BAR = 0x7c;
const known = /* @__PURE__ */ new Map<string, Genotype>();

/** A file has few different genotypes, and they do not change, so records share them. */
export function genotypeOf(text: string): Genotype {
  let genotype = known.get(text);
  if (genotype) return genotype;
  genotype = new Genotype(text === "" ? "." : text);
  // A longer text may be a slice, which would keep its whole line in memory.
  if (text.length < 13 && known.size < 4096) known.set(text, genotype);
  return genotype;
}

/** The allele that a byte is by itself, -1 for `.`, or else -2. */
const ALLELES = /* @__PURE__ */ Int8Array.from(
  { length: 256 },
  (_, byte) => byte === DOT ? -1 : (byte - 0x30) >>> 0 < 10 ? byte - 0x30 : -2,
);

/** Tells whether a genotype of three bytes, as nearly all are, starts at `at`. */
function isShort(bytes: Uint8Array, at: number, end: number): boolean {
  return (bytes[at + 1] === SLASH || bytes[at + 1] === BAR) &&
    (at + 3 < end ? bytes[at + 3] === COLON || bytes[at + 3] === TAB : at + 3 === end) &&
    ALLELES[bytes[at]!]! > -2 && ALLELES[bytes[at + 2]!]! > -2;
}

const short: (Genotype | undefined)[] = /* @__PURE__ */ new Array(512).fill(undefined);

/** Returns each sample's genotype, or none if the record has no `GT`. */
export function genotypesOf(line: Line, header: VcfHeader): Genotype[] {
  const { bytes, end } = line;
  const place = line.list(FORMAT, ":").indexOf("GT");
  const genotypes = new Array<Genotype>(place < 0 ? 0 : header.samples.length);
  for (let i = 0, at = line.starts[SAMPLES]!; i < genotypes.length; i++) {
    if (place === 0 && isShort(bytes, at, end)) {
      const key = (bytes[at]! & 15) << 5 | (bytes[at + 2]! & 15) << 1 | bytes[at + 1]! & 1;
      genotypes[i] = short[key] ??= genotypeOf(textOf(bytes, at, at + 3));
      at = find(bytes, TAB, at + 3, end) + 1;
      continue;
    }
    const stop = find(bytes, TAB, at, end);
    for (let left = place; left > 0; left--) at = Math.min(find(bytes, COLON, at, stop) + 1, stop);
    try {
      genotypes[i] = genotypeOf(textOf(bytes, at, find(bytes, COLON, at, stop)));
    } catch (error) {
      throw line.placed(error, header.samples[i]);
    }
    at = stop + 1;
  }
  return genotypes;
}

/** Fills `into`, whose arrays are kept if they have the right size. */
export function genotypeArraysOf(
  line: Line,
  header: VcfHeader,
  into?: GenotypeArrays,
): GenotypeArrays {
  const count = header.samples.length;
  const arrays = into ??
    { ploidy: 0, alleles: new Int32Array(2 * count), phased: new Uint8Array(count) };
  const resize = (ploidy: number): GenotypeArrays => {
    arrays.ploidy = ploidy;
    if (arrays.alleles.length !== ploidy * count) arrays.alleles = new Int32Array(ploidy * count);
    if (arrays.phased.length !== count) arrays.phased = new Uint8Array(count);
    return arrays;
  };
  if (count > 0 && /^GT(:|$)/.test(line.text(FORMAT)) && readDiploid(line, resize(2))) {
    return arrays;
  }
  const genotypes = genotypesOf(line, header);
  const { ploidy, alleles, phased } = resize(
    genotypes.reduce((most, { ploidy }) => Math.max(most, ploidy), 0),
  );
  alleles.fill(-2);
  phased.fill(0);
  genotypes.forEach((genotype, i) => {
    for (let k = 0; k < genotype.ploidy; k++) alleles[i * ploidy + k] = genotype.alleles[k] ?? -1;
    phased[i] = Number(genotype.isPhased);
  });
  return arrays;
}

/**
 * Gives up at the first genotype that is not of three bytes. Most columns are as wide as the last,
 * so that is tried first. A guess that leaps a tab runs out of columns, and gives up too.
 */
function readDiploid({ bytes, starts, end }: Line, { alleles, phased }: GenotypeArrays): boolean {
  const view = new DataView(bytes.buffer, bytes.byteOffset, end);
  const count = phased.length;
  alleles.fill(0);
  phased.fill(0);
  for (let i = 0, at = starts[SAMPLES]!, width = 3; i < count; i++) {
    // Most samples are "0/0:", which the arrays say already.
    if (at + 4 > end || view.getInt32(at, true) !== 0x3a302f30) {
      if (!isShort(bytes, at, end)) return false;
      alleles[2 * i] = ALLELES[bytes[at]!]!;
      alleles[2 * i + 1] = ALLELES[bytes[at + 2]!]!;
      if (bytes[at + 1] === BAR) phased[i] = 1;
      if (bytes[at + 3] !== COLON) width = 3;
    }
    if (at + width >= end || bytes[at + width] !== TAB) width = find(bytes, TAB, at + 3, end) - at;
    at += width + 1;
  }
  return true;
}
