import { describeByte } from "../internal/errors.ts";
import type { Slabs } from "../internal/slabs.ts";
import { QUALITY } from "../internal/slots.ts";
import type { Batch } from "../io/batch.ts";
import type { Findings } from "../io/findings.ts";
import { type Alphabet, AlphabetCheck, hasPrimer } from "./_alphabet_check.ts";
import { type Line, sizeOf } from "./_lines.ts";
import type { RecordLines } from "./_one_record.ts";
import { encodingOf, LOWEST_BYTE, outsideEncoding } from "./encoding.ts";
import { QualityCheck } from "./quality_check.ts";
import type { ValidateFastqOptions } from "./validate.ts";

/** Many aligners cannot place a read shorter than this. */
const USUAL_MIN_LENGTH = 10;

/** The rules for reads that parse: their lines, lengths, symbols and qualities. */
export class ReadCheck {
  #findings: Findings;
  #options: ValidateFastqOptions;
  #symbols: AlphabetCheck;
  #phred33: QualityCheck;
  /** The records of the coming batch that have more than four lines, by the line of the header. */
  #wrapped = new Map<number, RecordLines>();
  /** How the first read with a primer had it. */
  #primer: { hasQuality: boolean; line: number } | undefined;

  constructor(findings: Findings, slabs: Slabs, options: ValidateFastqOptions) {
    this.#findings = findings;
    this.#options = options;
    this.#symbols = new AlphabetCheck(slabs, options);
    this.#phred33 = new QualityCheck(slabs, "phred33", (doubt) => {
      findings.addFault("warning", doubt);
    });
  }

  get alphabet(): Alphabet | undefined {
    return this.#symbols.alphabet;
  }

  noteWrapped(record: RecordLines): void {
    this.#wrapped.set(record.header.number, record);
  }

  check(batch: Batch): void {
    for (let i = 0; this.#wrapped.size > 0 && i < batch.length; i++) this.#checkLines(batch, i);
    const least = this.#options.minLength ?? USUAL_MIN_LENGTH;
    for (let i = 0; i < batch.length; i++) {
      if (batch.size(i) < least) this.#reportShort(batch, i, least);
    }
    this.#symbols.check(batch, (index, at) => this.#reportSymbol(batch, index, at));
    if (this.alphabet !== "base") {
      for (let i = 0; i < batch.length; i++) this.#checkPrimer(batch, i);
    }
    if (encodingOf(this.#options) === "phred33") this.#phred33.check(batch);
    else for (let i = 0; i < batch.length; i++) this.#checkEncoding(batch, i);
    this.#wrapped.clear();
  }

  finish(): void {
    this.#phred33.finish();
  }

  #checkLines(batch: Batch, index: number): void {
    const record = this.#wrapped.get(batch.lineOf(index));
    if (!record) return;
    const report = (code: string, line: Line | undefined, say: (id: string) => string): void =>
      line && this.#findings.addAt("error", code, batch, index, say, line.number);
    const fields = [record.sequence, record.quality];
    const blank = fields.filter((lines) => lines.length > 1).flat().find((line) => !sizeOf(line));
    report("blank-line", blank, (id) => `Read ${id} has a blank line inside it`);
    if (!this.#options.noWrap) return;
    const [bases, qualities] = fields.map((lines) => lines.filter(sizeOf)[1]);
    const what = bases ? "bases" : "qualities";
    report("wrapped", bases ?? qualities, (id) => `Read ${id} has ${what} on more than one line`);
  }

  #reportShort(batch: Batch, index: number, least: number): void {
    const severity = this.#options.minLength === undefined ? "warning" : "error";
    const describe = (id: string): string =>
      `Read ${id} has length ${batch.size(index)}, expected at least ${least}`;
    this.#findings.addAt(severity, "short-read", batch, index, describe, batch.lineOf(index) + 1);
  }

  #reportSymbol(batch: Batch, index: number, at: number): void {
    const byte = batch.sequence(index)[at]!;
    const [line, column] = this.#locate(batch, index, "sequence", at);
    const describe = (id: string): string =>
      `Read ${id} has ${describeByte(byte)} at column ${column}, ${this.#symbols.expected(byte)}`;
    this.#findings.addAt("error", "invalid-base", batch, index, describe, line);
  }

  /** A primer may have a quality or not. In a file that has both, some reads have lost one. */
  #checkPrimer(batch: Batch, index: number): void {
    if (!hasPrimer(batch.sequence(index))) return;
    const hasQuality = batch.size(index, QUALITY) === batch.size(index);
    const first = this.#primer ??= { hasQuality, line: batch.lineOf(index) };
    if (hasQuality === first.hasQuality) return;
    const describe = (id: string): string =>
      `Read ${id} has ${hasQuality ? "a" : "no"} quality for its primer, ` +
      `unlike the read at line ${first.line}`;
    const [line] = this.#locate(batch, index, "quality", 0);
    this.#findings.addAt("error", "primer-quality", batch, index, describe, line);
  }

  #checkEncoding(batch: Batch, index: number): void {
    const encoding = this.#options.encoding!;
    const lowest = LOWEST_BYTE[encoding];
    const quality = batch.quality(index);
    let at = 0;
    while (at < quality.length && quality[at]! >= lowest) at++;
    if (at === quality.length) return;
    const [line, column] = this.#locate(batch, index, "quality", at);
    const describe = (id: string): string =>
      `In read ${id}, at column ${column}, ${outsideEncoding(quality[at]!, encoding)}`;
    this.#findings.addAt("error", "encoding", batch, index, describe, line);
  }

  /** Returns the line and column, both from 1, of a 0-based place in a field. */
  #locate(
    batch: Batch,
    index: number,
    field: "sequence" | "quality",
    at: number,
  ): [number, number] {
    const header = batch.lineOf(index);
    for (const line of this.#wrapped.get(header)?.[field] ?? []) {
      if (at < sizeOf(line)) return [line.number, at + 1];
      at -= sizeOf(line);
    }
    return [header + (field === "sequence" ? 1 : 3), at + 1];
  }
}
