import { findIdEnd, isBlank } from "../internal/ascii.ts";
import { quote } from "../internal/errors.ts";
import { decodeText } from "../internal/text.ts";
import type { Findings } from "../io/findings.ts";
import type { Finding } from "../io/validation.ts";
import { type Line, sizeOf } from "./_lines.ts";
import type { RecordLines } from "./_one_record.ts";
import type { ValidateFastqOptions } from "./validate.ts";

/** The rules for lines: what our readers pass over, and a tool that counts in fours trips on. */
export class LayoutCheck {
  #findings: Findings;
  #options: ValidateFastqOptions;
  /** The records of the coming batch that have more than four lines, by the line of the header. */
  #wrapped = new Map<number, RecordLines>();
  #lastFiller = -1;
  #source: string | undefined;

  constructor(findings: Findings, options: ValidateFastqOptions) {
    this.#findings = findings;
    this.#options = options;
  }

  /** Starts on a text: the input, or one file of an archive. */
  begin(source: string | undefined): void {
    this.#source = source;
    this.#lastFiller = -1;
  }

  /** A run of blank lines and comments is one finding. */
  addFiller({ number }: Line): void {
    const isFirst = number !== this.#lastFiller + 1;
    this.#lastFiller = number;
    if (!isFirst) return;
    this.#findings.add("warning", "extra-line", number, () => ({
      message: "A blank line or a comment stands outside the reads, which many tools refuse",
      source: this.#source,
    }));
  }

  addRecord(record: RecordLines, bytes: Uint8Array): void {
    const { header, sequence, quality } = record;
    const report = (severity: Finding["severity"], code: string, line: Line, has: string): void =>
      this.#findings.add(severity, code, line.number, () => {
        const idEnd = findIdEnd(bytes, header.from, header.to);
        const recordId = decodeText(bytes.subarray(header.from + 1, idEnd));
        const message = `Read ${quote(recordId)} has ${has}`;
        return { message, source: this.#source, recordId };
      });
    const isPadded = (line: Line): boolean => isBlank(bytes[line.to]);
    const padded = sequence.find(isPadded) ?? quality.find(isPadded);
    if (padded) report("warning", "trailing-space", padded, "a space or tab at the end of a line");
    if (sequence.length <= 1 && quality.length <= 1) return;

    this.#wrapped.set(header.number, record);
    const fields = [sequence, quality];
    const blank = fields.filter((lines) => lines.length > 1).flat().find((line) => !sizeOf(line));
    if (blank) report("error", "blank-line", blank, "a blank line inside it");
    if (!this.#options.noWrap) return;
    const [bases, qualities] = fields.map((lines) => lines.filter(sizeOf)[1]);
    if (bases) report("error", "wrapped", bases, "bases on more than one line");
    else if (qualities) report("error", "wrapped", qualities, "qualities on more than one line");
  }

  /** Returns the line and column, both from 1, of a 0-based place in the record at line `header`. */
  locate(header: number, field: "sequence" | "quality", at: number): [number, number] {
    for (const line of this.#wrapped.get(header)?.[field] ?? []) {
      if (at < sizeOf(line)) return [line.number, at + 1];
      at -= sizeOf(line);
    }
    return [header + (field === "sequence" ? 1 : 3), at + 1];
  }

  /** Call when a batch has been checked. */
  forget(): void {
    this.#wrapped.clear();
  }
}
