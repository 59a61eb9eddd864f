import { checkInteger, ParseError, quote } from "../internal/errors.ts";
import type { Batch } from "./batch.ts";
import type { Finding, ValidateOptions, ValidationReport } from "./validation.ts";

type Severity = Finding["severity"];

/** What a validator knows of an input, beside its findings. */
export type Totals = Pick<ValidationReport, "format" | "lines" | "records" | "skipped">;

/** Numbered records follow a header's lines. A finding with neither is about the whole input. */
function placeOf({ line, recordNumber }: Pick<Finding, "line" | "recordNumber">): number {
  return line ?? (recordNumber === undefined ? Number.MAX_SAFE_INTEGER : 2 ** 32 + recordNumber);
}

/** Ties are broken by what was found, since which of two files is read first is down to chance. */
function compare(a: Finding, b: Finding): number {
  const order = (x = "", y = ""): number => Number(x > y) - Number(x < y);
  return placeOf(a) - placeOf(b) || order(a.source, b.source) || order(a.code, b.code);
}

/**
 * Counts all findings of a validator and keeps those on the first lines, in whatever order they
 * come. Warnings only get the room that errors leave, so they never hide why an input is invalid.
 */
export class Findings {
  #most: number;
  #kept: Record<Severity, Finding[]> = { error: [], warning: [] };
  #totals = { error: 0, warning: 0 };
  #counts = new Map<string, number>();
  #fatal: Finding[] = [];

  constructor(options: ValidateOptions) {
    this.#most = checkInteger("maxFindings", options.maxFindings ?? 20);
  }

  /** Adds a finding. `describe` is called only if it may be kept, so millions of them cost little. */
  add(
    severity: Severity,
    code: string,
    line: number | undefined,
    describe: () => Omit<Finding, "severity" | "code" | "line">,
    recordNumber?: number,
  ): void {
    this.#count(severity, code);
    const kept = this.#kept[severity];
    const [isFull, last] = [kept.length >= this.#most, kept.at(-1)];
    if (isFull && (!last || placeOf({ line, recordNumber }) > placeOf(last))) return;
    const finding = toFinding({ ...describe(), severity, code, line, recordNumber });
    kept.splice(kept.findLastIndex((other) => compare(other, finding) <= 0) + 1, 0, finding);
    if (kept.length > this.#most) kept.pop();
  }

  /** Adds a finding about a record, by default at its header. `describe` gets its quoted ID. */
  addAt(
    severity: Severity,
    code: string,
    batch: Batch,
    index: number,
    describe: (id: string) => string,
    line: number = batch.lineOf(index),
  ): void {
    this.add(severity, code, line, () => {
      const recordId = batch.id(index);
      return { message: describe(quote(recordId)), source: batch.sourceOf(index), recordId };
    });
  }

  /** Adds what a parser or a decompressor found. */
  addFault(severity: Severity, fault: ParseError): void {
    this.add(severity, fault.code, fault.line, () => ({ ...fault, message: fault.reason }));
  }

  /** Adds the fault that ended reading, and rethrows whatever is no fault in the data. */
  addFatal(fault: unknown, recordNumber?: number): void {
    if (!(fault instanceof ParseError)) throw fault;
    this.#count("error", fault.code);
    this.#fatal.push(
      toFinding({ ...fault, severity: "error", message: fault.reason, recordNumber }),
    );
  }

  #count(severity: Severity, code: string): void {
    this.#totals[severity]++;
    this.#counts.set(code, (this.#counts.get(code) ?? 0) + 1);
  }

  report({ format, ...totals }: Totals): ValidationReport {
    return {
      format,
      valid: this.#totals.error === 0,
      complete: this.#fatal.length === 0,
      ...totals,
      errors: this.#totals.error,
      warnings: this.#totals.warning,
      counts: Object.fromEntries([...this.#counts].sort(([a], [b]) => a < b ? -1 : 1)),
      findings: [...this.#fatal, ...this.#kept.error, ...this.#kept.warning]
        .slice(0, this.#most)
        .sort(compare),
    };
  }
}

/** Leaves out what is unknown, so that a report equals its JSON. */
function toFinding(found: Finding): Finding {
  const { severity, code, message, source, line, recordNumber, byteOffset, recordId } = found;
  const known = Object.entries({ source, line, recordNumber, byteOffset, recordId })
    .filter(([, value]) => value !== undefined);
  return { severity, code, message, ...Object.fromEntries(known) };
}
