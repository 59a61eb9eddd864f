import { checkOptions, ParseError, quote } from "../internal/errors.ts";

/** Options for {@linkcode umiOf}. */
export interface UmiOptions {
  /** What stands between the UMI and the rest of the ID. Default: `":"`. UMI-tools has `"_"`. */
  separator?: string;
  /** What stands between the UMIs of one read. Default: `"+"`. A `-` is always understood. */
  joiner?: string;
  /** Demands an Illumina ID: seven fields and so no UMI, or eight, of which the last is valid. */
  strict?: boolean;
}

/** Tells whether a text is one UMI, or several joined by `-` or `+`, of only A, C, G, T and N. */
function isUmi(text: string): boolean {
  return /^[ACGTN]+(?:[-+][ACGTN]+)*$/.test(text);
}

/**
 * Returns the UMI that ends the ID of a record or header, or `undefined` if there is none. Several
 * are joined by `-`, as in SAM's `RX` tag. The `r` that marks a reverse-complemented UMI is dropped
 * and its bases are left as they are.
 *
 * @example Usage
 * ```ts
 * import { umiOf } from "@seqs/bio/fastq";
 * import assert from "node:assert/strict";
 *
 * assert.equal(umiOf("A1:7:FC1:1:1101:10:20:ACGT+rTTGA 1:N:0:1"), "ACGT-TTGA");
 * assert.equal(umiOf("A1:7:FC1:1:1101:10:20"), undefined);
 * assert.equal(umiOf({ id: "r1_GATC/2" }, { separator: "_" }), "GATC");
 * ```
 */
export function umiOf(read: string | { id: string }, options: UmiOptions = {}): string | undefined {
  const { separator, joiner } = umiMarks(options);
  const id = typeof read === "string" ? /^[@>]?([^ \t]*)/.exec(read)![1]! : read.id;
  const fields = id.replace(/[/.][1-4]$/, "").split(separator);
  const last = fields.at(-1)!;
  const umi = last.replaceAll(joiner, "-").replaceAll("+", "-").replace(/(?<=^|-)r/g, "");
  if (!options.strict) return fields.length > 1 && isUmi(umi) ? umi : undefined;
  if (fields.length === 7) return;
  if (fields.length === 8 && isUmi(umi)) return umi;
  const reason = fields.length === 8
    ? `it ends in ${quote(last)}, expected only A, C, G, T and N`
    : `its number of fields is ${fields.length}, expected 7 or 8`;
  throw new ParseError("invalid-umi", `Cannot take a UMI from ${quote(id)}: ${reason}`, {
    recordId: id,
  });
}

/** Returns the marks around UMIs, or throws if they could be taken for bases or would end the ID. */
export function umiMarks(options: UmiOptions): { separator: string; joiner: string } {
  const { separator = ":", joiner = "+" } = checkOptions(options);
  for (const [name, mark] of Object.entries({ separator, joiner })) {
    if (/^[!-~]+$/.test(mark) && !/[ACGTN]$/.test(mark)) continue;
    throw new TypeError(`Cannot use ${name}: got ${quote(mark)}, expected a mark such as "_"`);
  }
  if (separator === joiner) {
    throw new TypeError(`Cannot use separator: ${quote(separator)} is also the joiner of UMIs`);
  }
  return { separator, joiner };
}
