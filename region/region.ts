/** Regions, and their notation as text (SAM specification, appendix A). */

import { checkOptions, quote } from "../internal/errors.ts";
import { nearest } from "../internal/nearest.ts";
import type { SequenceDictionary } from "./dictionary.ts";

/** A stretch of a contig, 0-based and half-open. */
export interface Region {
  /** The contig's name. */
  contig: string;
  /** The first base, counted from 0. */
  start: number;
  /** The base after the last, counted from 0. `Infinity` stands for the contig's end. */
  end: number;
}

/**
 * A region as a 1-based, inclusive string such as `chr1:100-200`, or as a 0-based, half-open object,
 * where a missing bound is that end of the contig. Its `strand` counts only where bases are fetched.
 */
export type RegionLike = string | {
  contig: string;
  start?: number;
  end?: number;
  strand?: "+" | "-" | "." | "?";
};

/** Options for {@linkcode parseRegion}. */
export interface ParseRegionOptions {
  /**
   * The contigs that exist. They settle what a name with colons means, an alias becomes the primary
   * name, an open end becomes the contig's length, and any other name is an error.
   */
  dictionary?: SequenceDictionary;
}

/** Commas are taken only between groups of three digits, since `1,5` may mean something else. */
const INTERVAL = /^(\d+|\d{1,3}(?:,\d{3})+)?(?:-(\d+|\d{1,3}(?:,\d{3})+)?)?$/;

/**
 * Parses a region as samtools does: `chr1`, `chr1:100-200`, `chr1:100` (to the end) or `chr1:-200`,
 * 1-based and inclusive. Braces, as in `{HLA-A*01:01}:5-9`, mark where a name ends. The result is
 * 0-based and half-open. An end past the contig's is left as it is.
 *
 * @example Usage
 * ```ts
 * import { parseRegion, SequenceDictionary } from "@seqs/bio/region";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(parseRegion("chr1:1,001-2,000"), { contig: "chr1", start: 1000, end: 2000 });
 *
 * const dictionary = new SequenceDictionary([{ name: "HLA-A*01:01", length: 3503 }]);
 * assert.equal(parseRegion("HLA-A*01:01", { dictionary }).end, 3503);
 * ```
 */
export function parseRegion(text: string, options: ParseRegionOptions = {}): Region {
  const { dictionary } = checkOptions(options);
  const [name, interval] = split(text, dictionary);
  const [, first, last] = interval;
  const start = first === undefined ? 0 : toNumber(first) - 1;
  const end = last === undefined ? undefined : toNumber(last);
  if (start < 0) throw badRegion(text, "positions count from 1");
  if (end !== undefined && end <= start) throw badRegion(text, "its end is before its start");
  if (!Number.isSafeInteger(end ?? start)) throw badRegion(text, "a position is too large");
  if (dictionary) return resolveRegion({ contig: name, start, end }, dictionary);
  if (name === "") throw badRegion(text, "it names no contig");
  return { contig: name, start, end: end ?? Infinity };
}

function toNumber(digits: string): number {
  return Number(digits.includes(",") ? digits.replaceAll(",", "") : digits);
}

function badRegion(text: string, reason: string): RangeError {
  return new RangeError(`Cannot use the region ${quote(text)}: ${reason}`);
}

function split(
  text: string,
  dictionary: SequenceDictionary | undefined,
): [name: string, interval: (string | undefined)[]] {
  const isName = dictionary?.has(text);
  const braced = text[0] === "{" && !isName && /^\{(.*)\}(?::(.*))?$/.exec(text);
  const colon = text.lastIndexOf(":");
  if (!braced && colon < 0) return [text, []];
  const name = braced ? braced[1]! : text.slice(0, colon);
  const suffix = braced ? braced[2] ?? "" : text.slice(colon + 1);
  const interval = INTERVAL.exec(suffix);
  if (isName && interval && dictionary!.has(name)) {
    throw badRegion(text, `it may mean {${text}} or {${name}}:${suffix}. Write one of those`);
  }
  if (isName) return [text, []];
  if (interval) return [name, interval];
  // Unless the contigs say so, what follows a colon is a slip in the numbers if it starts as one.
  if (braced || (dictionary ? dictionary.has(name) : /^[\s\d-]/.test(suffix))) {
    throw badRegion(text, `got ${quote(suffix)} after the colon, expected START-END`);
  }
  return [text, []];
}

/** Returns a region of a known contig by its primary name, or throws. Its end is not clamped. */
export function resolveRegion(region: RegionLike, dictionary: SequenceDictionary): Region {
  if (typeof region === "string") return parseRegion(region, { dictionary });
  if (typeof region?.contig !== "string") {
    throw new TypeError("Cannot use a region: expected a string, or an object with a `contig`");
  }
  if (region.end === undefined && "stop" in region) {
    throw new TypeError("Cannot use a region with a `stop`: expected `end`");
  }
  // A pileup column, say, would otherwise stand for its whole contig.
  if (region.start === undefined && ("position" in region || "pos" in region)) {
    throw new TypeError("Cannot use a position as a region: expected `start` and `end`");
  }
  const contig = dictionary.get(region.contig);
  if (!contig) throw unknownContig(region.contig, dictionary);
  const { start = 0, end: given = Infinity } = region;
  const end = given === Infinity ? Math.max(start, contig.length) : given;
  checkBounds({ contig: contig.name, start, end });
  return { contig: contig.name, start, end };
}

function checkBounds({ contig, start, end }: Region): void {
  const isWhole = Number.isSafeInteger(start) && (Number.isSafeInteger(end) || end === Infinity);
  if (isWhole && start >= 0 && start <= end) return;
  throw new RangeError(
    `Cannot use the region of ${quote(contig)} from ${start} to ${end}: ` +
      "expected whole numbers with 0 <= start <= end",
  );
}

function unknownContig(name: string, dictionary: SequenceDictionary): RangeError {
  const names = dictionary.contigs.map((contig) => contig.name);
  const core = (name: string): string =>
    name.toLowerCase().replace(/^chr/, "").replace(/^mt$/, "m");
  const near = names.find((known) => core(known) === core(name)) ?? nearest(name, names);
  const some = names.slice(0, 3).map((known) => quote(known)).join(", ");
  const advice = near !== undefined
    ? `Did you mean ${quote(near)}?`
    : names.length === 0
    ? "There are no contigs"
    : `The contigs are ${some}${names.length > 3 ? ` and ${names.length - 3} more` : ""}`;
  return new RangeError(`Cannot find the contig ${quote(name)}. ${advice}`);
}

/**
 * Writes a 0-based, half-open region as a 1-based, inclusive string. An empty region has none.
 *
 * @example Usage
 * ```ts
 * import { stringifyRegion } from "@seqs/bio/region";
 * import assert from "node:assert/strict";
 *
 * assert.equal(stringifyRegion({ contig: "chr1", start: 99, end: 200 }), "chr1:100-200");
 * assert.equal(stringifyRegion({ contig: "HLA-A*01:01" }), "{HLA-A*01:01}");
 * ```
 */
export function stringifyRegion(region: Exclude<RegionLike, string>): string {
  const { contig, start = 0, end = Infinity } = region;
  checkBounds({ contig, start, end });
  if (start === end) throw new RangeError(`Cannot write an empty region of ${quote(contig)}`);
  const name = /:|^\{/.test(contig) ? `{${contig}}` : contig;
  if (end < Infinity) return `${name}:${start + 1}-${end}`;
  return start > 0 ? `${name}:${start + 1}-` : name;
}
