import { checkChoice, checkInteger, checkOptions, describeByte } from "../internal/errors.ts";
import { decodeText } from "../internal/text.ts";
import { ENCODINGS, LOWEST_BYTE, phredOf, type QualityEncoding } from "./encoding.ts";
import { byteOfPhred, HIGHEST_BYTE, type Quality, qualityBytes } from "./scores.ts";

/** Options for {@linkcode convertQuality}. */
export interface ConvertQualityOptions {
  /** How the qualities are written now. Default: `"phred33"`. It is never switched on a guess. */
  fromEncoding?: QualityEncoding;
  /** How to write them. Default: `"phred33"`. Phred+64 and Solexa stop at 62, which is then kept. */
  toEncoding?: QualityEncoding;
  /** Adds this to the code of every character, in place of a change of encoding. */
  shift?: number;
}

/** In a table, for a score that is higher than the new encoding goes. */
const CAPPED = 0xfe;

/** In a table, for a character that a shift moves out of the printable range. */
export const LOST = 0xff;

/** What each quality byte becomes. */
export interface Conversion {
  from: QualityEncoding;
  to: QualityEncoding;
  shift: number | undefined;
  table: Uint8Array;
}

const tables = new Map<string, Uint8Array>();

export function conversionOf(options: ConvertQualityOptions): Conversion {
  const { fromEncoding, toEncoding, shift } = checkOptions(options);
  const from = checkChoice("fromEncoding", fromEncoding ?? "phred33", ENCODINGS);
  const to = checkChoice("toEncoding", toEncoding ?? "phred33", ENCODINGS);
  if (shift !== undefined) {
    checkInteger("shift", shift, -93, 93);
    if (fromEncoding ?? toEncoding) {
      throw new TypeError("Cannot use shift: it takes the place of a change of encoding");
    }
  }
  const key = `${from} ${to} ${shift}`;
  if (!tables.has(key)) {
    const table = new Uint8Array(256).fill(LOST);
    for (let byte: number = LOWEST_BYTE[from]; byte <= HIGHEST_BYTE; byte++) {
      const next = from === to ? byte + (shift ?? 0) : byteOfPhred(phredOf(byte, from), to);
      if (next >= LOWEST_BYTE[to] && next <= HIGHEST_BYTE) table[byte] = next;
      else if (shift === undefined) table[byte] = CAPPED;
    }
    tables.set(key, table);
  }
  return { from, to, shift, table: tables.get(key)! };
}

export function shiftedOut(byte: number, { shift }: Conversion): string {
  return `the quality ${describeByte(byte)} shifted by ${shift} is not between "!" and "~"`;
}

/**
 * Returns a quality in another encoding, or shifted. Solexa scores are converted by their log-odds
 * and rounded. A character that `fromEncoding` lacks, or that a shift moves past `!` or `~`, is a
 * `RangeError`. `toFastq` does the same for whole files.
 *
 * @example Usage
 * ```ts
 * import { convertQuality } from "@seqs/bio/fastq";
 * import assert from "node:assert/strict";
 *
 * assert.equal(convertQuality("Bh", { fromEncoding: "phred64" }), "#I");
 * assert.equal(convertQuality(";h", { fromEncoding: "solexa" }), '"I');
 * assert.equal(convertQuality("B", { shift: -31 }), "#");
 * ```
 */
export function convertQuality(quality: Quality, options: ConvertQualityOptions): string {
  const conversion = conversionOf(options);
  return decodeText(Uint8Array.from(qualityBytes(quality, conversion.from), (byte, i) => {
    const next = conversion.table[byte]!;
    if (next !== LOST) return Math.min(next, HIGHEST_BYTE);
    throw new RangeError(`Cannot convert position ${i + 1}: ${shiftedOut(byte, conversion)}`);
  }));
}
