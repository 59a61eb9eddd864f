import { startsWith } from "../internal/ascii.ts";
import { prepend } from "../internal/byte_source.ts";
import { limitsOf } from "../io/parsing.ts";
import type { Source } from "../io/source.ts";
import { HeadedValidation } from "../io/validate_headed.ts";
import type { ValidateOptions, ValidationReport } from "../io/validation.ts";
import { BamCheck, checkCram } from "./_validate/binary.ts";
import { TextCheck } from "./_validate/text.ts";
import { BAM_MAGIC } from "./bam_header.ts";
import type { CramOptions } from "./cram.ts";
import type { SamParseOptions } from "./sam_parser.ts";

/** Options for {@linkcode validateSam}. */
export interface ValidateSamOptions
  extends
    ValidateOptions,
    CramOptions,
    Pick<SamParseOptions, "maxHeaderBytes" | "maxRecordBytes"> {}

/**
 * Checks SAM, BAM or CRAM to its end against the specification, and reports what is wrong with it.
 * What the specification only recommends gives warnings. Bad data is never thrown: only failed I/O
 * and wrong arguments are.
 *
 * @example Usage
 * ```ts
 * import { validateSam } from "@seqs/bio/sam";
 * import assert from "node:assert/strict";
 *
 * const text = "@HD\tVN:1.6\tSO:coordinate\n@SQ\tSN:chr1\tLN:99\n" +
 *   "a\t0\tchr1\t7\t60\t3M\t*\t0\t0\tAC\tII\tNM:i:0\n" +
 *   "b\t0\tchr1\t5\t60\t2M\t*\t0\t0\tAC\tII\tNM:i:0\n";
 * const { valid, findings } = await validateSam(new Blob([text]));
 * assert.equal(valid, false);
 * assert.deepEqual(findings.map(({ line, code }) => [line, code]), [
 *   [3, "cigar-length"],
 *   [4, "unsorted"],
 * ]);
 * ```
 */
export async function validateSam(
  source: Source,
  options: ValidateSamOptions = {},
): Promise<ValidationReport> {
  const limits = limitsOf(options);
  const validation = new HeadedValidation("sam", source, options);
  const { input, notes, reading, window } = validation;
  return await validation.run(async (head) => {
    if (startsWith(head, "CRAM") && head[4]! < 9) {
      validation.format = "cram";
      const { decodeCram } = await import("./_cram/read.ts");
      const rest = { read: (into: Uint8Array) => input.read(into), close: () => input.close() };
      return checkCram(decodeCram(prepend(head, rest), { ...reading, name: input.name }), notes);
    }
    if (!startsWith(head, BAM_MAGIC)) return new TextCheck(window, notes, limits);
    validation.format = "bam";
    if (!input.layers?.archive && input.compression !== "bgzf") {
      notes.error("not-bgzf", `BAM must be compressed as BGZF, and this has ${input.compression}`);
    }
    return new BamCheck(window, notes, limits);
  });
}
