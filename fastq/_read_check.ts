import { describeByte } from "../internal/errors.ts";
import type { Slabs } from "../internal/slabs.ts";
import { QUALITY } from "../internal/slots.ts";
import type { Batch } from "../io/batch.ts";
import type { Findings } from "../io/findings.ts";
import { type Alphabet, AlphabetCheck, hasPrimer } from "./_alphabet_check.ts";
import type { LayoutCheck } from "./_layout_check.ts";
import { encodingOf, LOWEST_BYTE, outsideEncoding } from "./encoding.ts";
import { QualityCheck } from "./quality_check.ts";
import type { ValidateFastqOptions } from "./validate.ts";

/** Many aligners cannot place a read shorter than this. */
const USUAL_MIN_LENGTH = 10;

/** The rules for reads that parse: their lengths, symbols and qualities. */
export class ReadCheck {
  #findings: Findings;
  #options: ValidateFastqOptions;
  #symbols: AlphabetCheck;
  #phred33: QualityCheck;
  #layout: LayoutCheck;
  /** How the first read with a primer had it. */
  #primer: { hasQuality: boolean; line: number } | undefined;

  constructor(
    findings: Findings,
    slabs: Slabs,
    layout: LayoutCheck,
    options: ValidateFastqOptions,
  ) {
    this.#layout = layout;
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

  check(batch: Batch): void {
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
  }

  finish(): void {
    this.#phred33.finish();
  }

  #reportShort(batch: Batch, index: number, least: number): void {
    const severity = this.#options.minLength === undefined ? "warning" : "error";
    const describe = (id: string): string =>
      `Read ${id} has length ${batch.size(index)}, expected at least ${least}`;
    this.#findings.addAt(severity, "too-short", batch, index, describe, batch.lineOf(index) + 1);
  }

  #reportSymbol(batch: Batch, index: number, at: number): void {
    const byte = batch.sequence(index)[at]!;
    const [line, column] = this.#layout.locate(batch.lineOf(index), "sequence", at);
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
    const [line] = this.#layout.locate(batch.lineOf(index), "quality", 0);
    this.#findings.addAt("error", "primer-quality", batch, index, describe, line);
  }

  #checkEncoding(batch: Batch, index: number): void {
    const encoding = this.#options.encoding!;
    const lowest = LOWEST_BYTE[encoding];
    const quality = batch.quality(index);
    let at = 0;
    while (at < quality.length && quality[at]! >= lowest) at++;
    if (at === quality.length) return;
    const [line, column] = this.#layout.locate(batch.lineOf(index), "quality", at);
    const describe = (id: string): string =>
      `In read ${id}, at column ${column}, ${outsideEncoding(quality[at]!, encoding)}`;
    this.#findings.addAt("error", "encoding", batch, index, describe, line);
  }
}
