import { checkChoice, checkOptions } from "../internal/errors.ts";

/**
 * How scores are written as characters. Phred+33 is all but universal; Illumina wrote Solexa
 * scores before its pipeline 1.3, and Phred+64 until 1.8.
 */
export type QualityEncoding = "phred33" | "phred64" | "solexa";

export const ENCODINGS = ["phred33", "phred64", "solexa"] as const;

/** Options for everything that reads qualities as numbers. */
export interface QualityOptions {
  /** Default: `"phred33"`. It is never switched on a guess. */
  encoding?: QualityEncoding;
}

export function encodingOf(options: QualityOptions): QualityEncoding {
  return checkChoice("encoding", checkOptions(options).encoding ?? "phred33", ENCODINGS);
}

/** The lowest byte of each encoding: a score of 0, 0 and -5. */
export const LOWEST_BYTE = { phred33: 33, phred64: 64, solexa: 59 } as const;

/**
 * Returns the Phred score of a quality byte, or `NaN` if the encoding has no such byte. Phred is
 * -10 log10(p) and Solexa -10 log10(p / (1 - p)), so the two part below about 10.
 */
export function phredOf(byte: number, encoding: QualityEncoding): number {
  if (byte < LOWEST_BYTE[encoding] || byte > 126) return NaN;
  if (encoding === "solexa") return 10 * Math.log10(10 ** ((byte - 64) / 10) + 1);
  return byte - LOWEST_BYTE[encoding];
}

/** Returns the chance that a base with this Phred score is wrong. */
export function errorOf(phred: number): number {
  return 10 ** (-phred / 10);
}

export function outsideEncoding(byte: number, encoding: QualityEncoding): string {
  const [found, lowest] = [byte, LOWEST_BYTE[encoding]].map((b) =>
    JSON.stringify(String.fromCharCode(b))
  );
  return `the quality ${found} is not ${encoding}, which runs from ${lowest} to "~"`;
}

/**
 * Judges an encoding from how often each byte occurs. Only Phred+33 goes below `;`. Above that,
 * good modern reads overlap the old encodings, which are named only if the top byte is one they
 * often reach (a score of 20 to 41) and that modern instruments do not stop at.
 */
export function likelyEncoding(counts: ArrayLike<number>): QualityEncoding | "ambiguous" {
  const seen = Array.from(counts, (count, byte) => count > 0 ? byte : 0).filter(Boolean);
  const [least = 126, most = 126] = [seen[0], seen.at(-1)];
  if (least < LOWEST_BYTE.solexa) return "phred33";
  if (least === most || most < 64 + 20 || most > 64 + 41) return "ambiguous";
  return least < LOWEST_BYTE.phred64 ? "solexa" : "phred64";
}

/** Returns a warning's text if qualities read as Phred+33 look like something else. */
export function encodingDoubt(likely: string | null, option = "encoding"): string | undefined {
  if (likely !== "phred64" && likely !== "solexa") return;
  return `The qualities look like ${likely} and were read as phred33. The \`${option}\` option changes that`;
}
