import { startsWith } from "../internal/ascii.ts";
import { quote } from "../internal/errors.ts";
import { limitsOf } from "../io/parsing.ts";
import type { Source } from "../io/source.ts";
import { HeadedValidation } from "../io/validate_headed.ts";
import type { ValidateOptions, ValidationReport } from "../io/validation.ts";
import { TextCheck } from "./_validate/text.ts";

/** Options for {@linkcode validateVcf}. */
export interface ValidateVcfOptions extends ValidateOptions {
  /** The largest header. Default: 64 MiB. */
  maxHeaderBytes?: number;
  /** The largest record. Default, and most: 256 MiB. */
  maxRecordBytes?: number;
}

/**
 * Checks VCF or BCF to its end against the specification of its own version, 4.1 to 4.5, and reports
 * what is wrong with it. What the specification only recommends gives warnings. Bad data is never
 * thrown: only failed I/O and wrong arguments are.
 *
 * @example Usage
 * ```ts
 * import { validateVcf } from "@seqs/bio/vcf";
 * import assert from "node:assert/strict";
 *
 * const text = "##fileformat=VCFv4.3\n##contig=<ID=chr1>\n" +
 *   "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\n" +
 *   "chr1\t7\t.\tA\tR\t.\t.\t.\n" +
 *   "chr1\t5\t.\tC\tT\t.\t.\t.\n";
 * const { valid, findings } = await validateVcf(new Blob([text]));
 * assert.equal(valid, false);
 * assert.deepEqual(findings.map(({ line, code }) => [line, code]), [
 *   [4, "invalid-alt"],
 *   [5, "unsorted"],
 * ]);
 * ```
 */
export async function validateVcf(
  source: Source,
  options: ValidateVcfOptions = {},
): Promise<ValidationReport> {
  const limits = limitsOf(options);
  const about = (id: string, text: string): string => `At ${quote(id)}: ${text}`;
  const validation = new HeadedValidation("vcf", source, options, about);
  const { notes, window } = validation;
  return await validation.run(async (head) => {
    if (!(startsWith(head, "BCF") && head[3]! < 9)) return new TextCheck(window, notes, limits);
    validation.format = "bcf";
    return new (await import("./_validate/binary.ts")).BcfCheck(window, notes, limits);
  });
}
