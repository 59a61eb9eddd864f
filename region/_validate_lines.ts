import { toArray } from "../internal/gather.ts";
import { Findings } from "../io/findings.ts";
import { openSource, type Source } from "../io/source.ts";
import type { ValidateOptions, ValidationReport } from "../io/validation.ts";
import type { LineFormat } from "./_line_format.ts";
import { LineInput } from "./_read_lines.ts";
import type { AnnotationLayout } from "./annotation.ts";

/** Adds a finding, by default on the current line. */
export type Report = (
  severity: "error" | "warning",
  code: string,
  message: string,
  line?: number,
) => void;

/** The rules of a format that parsing does not enforce. */
export interface Rules<T> {
  record(record: T, text: string, line: number): void;
  comment?(text: string, line: number): void;
  /** Called if the input was read to its end. */
  end?(): void;
}

export async function validateLines<T extends { layout?: AnnotationLayout }>(
  format: LineFormat<T>,
  source: Source,
  options: ValidateOptions,
  rulesOf: (report: Report) => Rules<T>,
): Promise<ValidationReport> {
  const findings = new Findings(options);
  const rules = rulesOf((severity, code, message, line = window.line - 1) =>
    findings.add(severity, code, line, () => ({ message, source: window.source }))
  );
  // The rules hold lines against each other, and more strictly than a reader does.
  const input: LineInput<T> = new LineInput({ ...format, watch: undefined }, openSource(source), {
    ...options,
    signal: options.signal,
    lenient: true,
    onComment: rules.comment,
    onWarning(fault) {
      const isError = fault.line !== undefined || fault.code === "missing-end-marker";
      findings.addFault(isError ? "error" : "warning", fault);
    },
  });
  const { parser, window } = input;
  let records = 0;
  const check = (): [] => {
    while (parser.next()) {
      if (!parser.record) continue;
      records++;
      rules.record(parser.record, parser.text, window.line - 1);
    }
    if (!parser.inFasta) return [];
    for (let end; window.pending > 0 && (end = window.lineEnd(window.start)) >= 0;) {
      window.skipLine(end);
    }
    return [];
  };
  try {
    await toArray(input.steps(check));
    rules.end?.();
  } catch (error) {
    findings.addFatal(error);
  }
  const name = ({ BED: "bed", GFF3: "gff", GTF: "gtf" } as const)[format.name];
  return findings.report({
    format: name,
    lines: window.line - 1,
    records,
    skipped: parser.skipped,
  });
}
