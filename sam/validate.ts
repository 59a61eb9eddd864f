import { startsWith } from "../internal/ascii.ts";
import { prepend } from "../internal/byte_source.ts";
import { Slabs } from "../internal/slabs.ts";
import { Findings } from "../io/findings.ts";
import { Input } from "../io/input.ts";
import { limitsOf } from "../io/parsing.ts";
import { fill } from "../io/read_records.ts";
import { openSource, type Source } from "../io/source.ts";
import { TextWindow } from "../io/text_window.ts";
import type { ValidateOptions, ValidationReport } from "../io/validation.ts";
import { BamCheck, checkCram } from "./_validate/binary.ts";
import { Notes } from "../io/notes.ts";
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
  const { signal } = options;
  const limits = limitsOf(options);
  const findings = new Findings(options);
  const onWarning = findings.addFault.bind(findings, "warning");
  const reading = { ...options, signal, lenient: false, onWarning };
  const input = new Input(openSource(source), reading);
  input.onMissingEnd = (fault) => findings.addFault("error", fault);
  const notes = new Notes(findings, input.name);
  const slabs = new Slabs();
  const window = new TextWindow(slabs.bytes(), input.name);
  let format: "sam" | "bam" | "cram" = "sam";
  let failure: { error: unknown } | undefined;
  try {
    while (window.end < 5 && !window.ended) window.commit(await input.read(window.room()));
    const head = window.bytes.subarray(window.start, window.end);
    if (startsWith(head, "CRAM") && head[4]! < 9) {
      format = "cram";
      const { decodeCram } = await import("./_cram/read.ts");
      const rest = { read: (into: Uint8Array) => input.read(into), close: () => input.close() };
      await checkCram(decodeCram(prepend(head, rest), { ...reading, name: input.name }), notes);
    } else {
      if (startsWith(head, BAM_MAGIC)) format = "bam";
      if (format === "bam" && !input.layers?.archive && input.compression !== "bgzf") {
        notes.error(
          "not-bgzf",
          `BAM must be compressed as BGZF, and this has ${input.compression}`,
        );
      }
      const check = new (format === "bam" ? BamCheck : TextCheck)(window, notes, limits);
      // What came before a failure to read is checked first.
      for (check.take(); !window.ended && !failure; check.take()) {
        failure = await fill(window, input);
        signal?.throwIfAborted();
      }
      if (failure) throw failure.error;
    }
  } catch (error) {
    signal?.throwIfAborted();
    const cause = failure ? failure.error : await input.rootCause(error);
    const isAtRecord = format === "bam" && cause === error && !failure;
    findings.addFatal(cause, isAtRecord ? notes.recordNumber : undefined);
  } finally {
    await input.close();
  }
  slabs.release();
  const { lines, records, skipped } = notes;
  return findings.report({ format, lines, records, skipped });
}
