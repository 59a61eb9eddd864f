import { checkOptions, quote } from "../internal/errors.ts";
import type { Source } from "../io/source.ts";
import type { ValidateOptions, ValidationReport } from "../io/validation.ts";
import { cellsOf } from "./_bed_columns.ts";
import { type Report, validateLines } from "./_validate_lines.ts";
import { type BedColumnOptions, bedFormat, type BedRecord } from "./bed_record.ts";

/** Options for {@linkcode validateBed}. */
export interface ValidateBedOptions extends ValidateOptions, BedColumnOptions {}

/**
 * Checks BED to its end against its specification. What most tools accept, such as a track line
 * or a score over 1000, is a warning.
 *
 * @example Usage
 * ```ts
 * import { validateBed } from "@seqs/bio/region";
 * import assert from "node:assert/strict";
 *
 * const { findings } = await validateBed(new Blob(["a\t0\t5\na\t9\t7\n"]));
 * assert.deepEqual(findings.map(({ code, line }) => [code, line]), [["invalid-position", 2]]);
 * ```
 */
export function validateBed(
  source: Source,
  options: ValidateBedOptions = {},
): Promise<ValidationReport> {
  return validateLines(bedFormat(checkOptions(options)), source, options, (report) => {
    let first: { columns: number; extra: number; line: number } | undefined;
    return {
      comment(text) {
        if (text[0] === "#") return;
        report("warning", "header", `The line ${quote(text)} is not BED, so some tools refuse it`);
        if (text.startsWith("track")) first = undefined;
      },
      record(record, text, line) {
        const [cells, extra] = [cellsOf(text), record.extra?.length ?? 0];
        first ??= { columns: cells.length, extra, line };
        if (cells.length !== first.columns) {
          const expected = `expected ${first.columns} as on line ${first.line}`;
          report("error", "columns", `The line has ${cells.length} columns, ${expected}`);
        } else if (extra > first.extra) {
          const column = cells.length - extra + 1;
          const message = `Column ${column} is ${quote(cells[column - 1]!)}, which does not fit ` +
            `${NAMES[column - 6] ?? "blocks"} as that of line ${first.line} does`;
          report(column === 6 || first.extra === 0 ? "error" : "warning", "columns", message);
        } else if (line === first.line && extra > 0 && options.standardColumns === undefined) {
          const message = `The columns from ${cells.length - extra + 1} on are not the standard ` +
            "ones, so they are not checked";
          report("warning", "custom-columns", message);
        }
        checkFields(record, report);
      },
    };
  });
}

const NAMES = ["a strand", "the feature's bounds", "the feature's bounds", "a colour"];

function checkFields(record: BedRecord, report: Report): void {
  const { start, end, name, score = 0, thickStart = start, thickEnd = end, color = "0" } = record;
  if (name === "" || (name?.length ?? 0) > 255) {
    report("warning", "invalid-name", `The name has ${name!.length} characters, expected 1 to 255`);
  }
  if (typeof score === "string" || !Number.isInteger(score) || score < 0 || score > 1000) {
    report("warning", "invalid-score", `The score is ${quote(String(score))}, expected 0 to 1000`);
  }
  if (thickStart < start || thickEnd < thickStart || thickEnd > end) {
    const message =
      `The thick part is ${thickStart} to ${thickEnd}, expected within ${start} to ${end}`;
    report(thickStart === thickEnd ? "warning" : "error", "invalid-thick", message);
  }
  const isRgb = /^\d+,\d+,\d+$/.test(color) && color.split(",").every((part) => Number(part) < 256);
  if (color !== "0" && !isRgb) {
    const message = `The colour is ${quote(color)}, expected 0 or three numbers up to 255`;
    report(color === "." ? "warning" : "error", "invalid-color", message);
  }
  const { blocks } = record;
  if (blocks?.some((block, i) => i > 0 && block.start < blocks[i - 1]!.end)) {
    report("error", "invalid-blocks", "The blocks overlap or are out of order");
  } else if (blocks && (blocks[0]!.start !== start || blocks.at(-1)!.end !== end)) {
    report("error", "invalid-blocks", "The blocks do not reach both ends of the feature");
  }
}
