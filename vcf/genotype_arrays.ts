/** The genotypes of all samples, straight from the bytes of a line. */

import { TAB } from "../internal/ascii.ts";
import { kernelsOf } from "../internal/kernels.ts";
import { Slabs } from "../internal/slabs.ts";
import { readDiploids } from "../internal/twins/columns.ts";
import { Genotype } from "./genotype.ts";
import type { VcfHeader } from "./header.ts";
import { COLON, DOT, find, FORMAT, type Line, SAMPLES, textOf } from "./line.ts";

const kernels = /* @__PURE__ */ kernelsOf({ readDiploids });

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

/** How much of a line the kernel gets at a time. With its results, that fits in one slab. */
const PIECE_SIZE = 64 * 1024;

/** Kept for good: taking a slab for each line would cost as much as reading a short one. */
let scratch: ReturnType<typeof takeScratch> | undefined;

function takeScratch(): { piece: Uint8Array; alleles: Int32Array; phased: Uint8Array } {
  const slabs = new Slabs();
  return {
    piece: slabs.bytes(PIECE_SIZE),
    alleles: slabs.integers(PIECE_SIZE / 2),
    phased: slabs.bytes(PIECE_SIZE / 4),
  };
}

/** Gives up at the first genotype that is not of three bytes. */
function readDiploid({ bytes, starts, end }: Line, arrays: GenotypeArrays): boolean {
  const { piece, alleles, phased } = scratch ??= takeScratch();
  let done = 0;
  for (let from = starts[SAMPLES]!, to; from <= end; from = to + 1) {
    to = end - from < PIECE_SIZE ? end : bytes.lastIndexOf(TAB, from + PIECE_SIZE - 1);
    if (to < from) return false;
    piece.set(bytes.subarray(from, to));
    piece[to - from] = TAB;
    const count = kernels.readDiploids(piece, to - from + 1, alleles, phased);
    if (count < 0) return false;
    arrays.alleles.set(alleles.subarray(0, 2 * count), 2 * done);
    arrays.phased.set(phased.subarray(0, count), done);
    done += count;
  }
  return done === arrays.phased.length;
}
