/** A validator's report, for people and for editors that jump to `FILE:LINE:`. */

import type { FastqValidationReport } from "../fastq/validate.ts";
import { grouped, plural } from "../internal/errors.ts";
import type { Finding, ValidationReport } from "../io/validation.ts";
import { aligned } from "../table/text.ts";
import { forShell } from "./_wording.ts";

type Composition = NonNullable<FastqValidationReport["composition"]>;

export type FileReport = ValidationReport & { files: string[]; composition?: Composition };

const BINARY = ["bam", "cram", "bcf"];

/** With `quiet`, only errors and what was asked for by name. */
export function* reportLines(report: FileReport, quiet: boolean): Generator<string> {
  const name = report.files.join(" and ");
  for (const finding of report.findings) {
    if (!quiet || finding.severity === "error") yield printable(findingLine(finding, name));
  }
  if (report.composition) yield* compositionLines(report.composition);
  if (quiet) return;
  const hidden = report.errors + report.warnings - report.findings.length;
  if (hidden > 0) {
    const kinds = Object.entries(report.counts).map(([code, n]) => `${grouped(n)} ${code}`);
    yield printable(`${name}: ${grouped(hidden)} more not shown. In all: ${kinds.join(", ")}`);
  }
  const totals = [
    ...BINARY.includes(report.format) ? [] : [plural(report.lines, "line")],
    plural(report.records, "record"),
    ...report.skipped > 0 ? [`${grouped(report.skipped)} more damaged`] : [],
    plural(report.errors, "error"),
    plural(report.warnings, "warning"),
  ];
  const verdict = report.valid ? "valid" : "invalid";
  const extent = report.complete ? "" : ", not read to its end";
  yield printable(
    `${name}: ${verdict} ${report.format.toUpperCase()}${extent}: ${totals.join(", ")}`,
  );
}

function findingLine(finding: Finding, name: string): string {
  const { source, line, recordNumber, severity, message, code } = finding;
  const record = recordNumber === undefined ? "" : `: record ${recordNumber}`;
  const where = `${source ?? name}${line === undefined ? record : `:${line}`}`;
  return `${where}: ${severity}: ${forShell(message)} [${code}]`;
}

/** File names may hold anything, and must not drive the terminal. */
function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (c) => `\\x${c.charCodeAt(0).toString(16).padStart(2, "0")}`);
}

function compositionLines({ symbols, counts }: Composition): string[] {
  const rows = counts.map((row, position) => {
    const reads = row.reduce((sum, count) => sum + count);
    const shares = row.map((count) => (100 * count / reads).toFixed(2));
    return [position, ...shares, reads].map((figure) => ({ figure }));
  });
  return aligned(["index", ...symbols.map((symbol) => `%${symbol}`), "reads"], rows);
}
