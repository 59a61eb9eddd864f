import { startsWith } from "../internal/ascii.ts";
import { quote } from "../internal/errors.ts";
import { Slabs } from "../internal/slabs.ts";
import { Findings } from "../io/findings.ts";
import { Input } from "../io/input.ts";
import { Notes } from "../io/notes.ts";
import { limitsOf } from "../io/parsing.ts";
import { fill } from "../io/read_records.ts";
import { openSource, type Source } from "../io/source.ts";
import { TextWindow } from "../io/text_window.ts";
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
  const { signal } = options;
  const limits = limitsOf(options);
  const findings = new Findings(options);
  const onWarning = findings.addFault.bind(findings, "warning");
  const input = new Input(openSource(source), { ...options, lenient: false, onWarning });
  input.onMissingEnd = (fault) => findings.addFault("error", fault);
  const notes = new Notes(findings, input.name, (id, text) => `At ${quote(id)}: ${text}`);
  const slabs = new Slabs();
  const window = new TextWindow(slabs.bytes(), input.name);
  let format: "vcf" | "bcf" = "vcf";
  let failure: { error: unknown } | undefined;
  try {
    while (window.end < 5 && !window.ended) window.commit(await input.read(window.room()));
    const head = window.bytes.subarray(window.start, window.end);
    if (startsWith(head, "BCF") && head[3]! < 9) format = "bcf";
    const Check = format === "bcf" ? (await import("./_validate/binary.ts")).BcfCheck : TextCheck;
    const check = new Check(window, notes, limits);
    // What came before a failure to read is checked first.
    for (check.take(); !window.ended && !failure; check.take()) {
      failure = await fill(window, input);
      signal?.throwIfAborted();
    }
    if (failure) throw failure.error;
  } catch (error) {
    signal?.throwIfAborted();
    const cause = failure ? failure.error : await input.rootCause(error);
    findings.addFatal(cause, cause === error && !failure ? notes.recordNumber : undefined);
  } finally {
    await input.close();
  }
  slabs.release();
  const { lines, records, skipped } = notes;
  return findings.report({ format, lines, records, skipped });
}
