import { checkOptions } from "../internal/errors.ts";
import type { QcResult } from "./qc_result.ts";

/** Options for {@linkcode qcReport}. */
export interface QcReportOptions {
  /** The heading of the page. The default is `"Quality report"`. */
  title?: string;
  /** The results are first and second mates in turn, so each two must have equally many reads. */
  paired?: boolean;
}

/**
 * Returns a report as one HTML page, with no script and nothing to fetch: headline figures, findings
 * and plots. Two results stand side by side, and more are drawn over each other. `file` names a
 * result, as it does in the output of `seqs qc --json`.
 *
 * @example Usage
 * ```ts
 * import { qcReport, qualityControl } from "@seqs/bio/stats";
 * import assert from "node:assert/strict";
 *
 * const result = await qualityControl("examples/reads.fq.gz");
 * const page = await qcReport([{ file: "reads.fq.gz", ...result }], { title: "Run 12" });
 * assert.match(page, /<h1>Run 12<\/h1>/);
 * ```
 */
export async function qcReport(
  results: (QcResult & { file?: string }) | readonly (QcResult & { file?: string })[],
  options: QcReportOptions = {},
): Promise<string> {
  // The plotting packages are dozens of modules, which only a report should pay for.
  const { page } = await import("./_page.ts");
  return page([results].flat(), checkOptions(options));
}
