import { isDigit, isResidue } from "../internal/ascii.ts";
import { checkChoice, checkInteger, type ParseError } from "../internal/errors.ts";
import { Slabs } from "../internal/slabs.ts";
import { Findings } from "../io/findings.ts";
import { IdCheck } from "../io/id_check.ts";
import type { Progress } from "../io/input.ts";
import { limitsOf } from "../io/parsing.ts";
import { readRecords } from "../io/read_records.ts";
import type { Reader } from "../io/reader.ts";
import type { ParseOptions } from "../io/record_format.ts";
import { nameOf, openSource, type Source } from "../io/source.ts";
import type { TextWindow } from "../io/text_window.ts";
import { checkLowMemory, sharedProgress } from "../io/two_passes.ts";
import type { ValidateOptions, ValidationReport } from "../io/validation.ts";
import { LineCheck } from "./_line_check.ts";
import { IGNORING } from "./_observer.ts";
import { SymbolCheck } from "./_symbol_check.ts";
import { fastaGrammar } from "./parser.ts";
import type { FastaRecord } from "./record.ts";

/** Options for {@linkcode validateFasta}. */
export interface ValidateFastaOptions
  extends ValidateOptions, Pick<ParseOptions, "maxHeaderBytes"> {
  /** A shorter record is an error. If this is not given, an empty one is a warning. */
  minLength?: number;
  /**
   * What sequences are made of, in either case: `"base"` is `ACGTN`, `"protein"` is any letter or
   * `*`, `"color"` is `0123.` after an optional primer base, and `"both"` is bases and colours.
   * Default: `"auto"`, which goes by the file's first 1,000 symbols.
   */
  alphabet?: "base" | "protein" | "color" | "both" | "auto";
  /** Counts the IUPAC ambiguity codes and U as bases. Default: true if the alphabet is guessed. */
  iupac?: boolean;
  /** The only symbols allowed, in either case, in place of an alphabet. */
  letters?: string;
  /** Makes bases on more than one line an error. */
  noWrap?: boolean;
  /**
   * Finds the same repeated IDs in far less memory, by reading twice. The source must be a
   * file, a URL, a `Blob` or bytes.
   */
  lowMemory?: boolean;
  /** Only reads and counts. Nothing is reported but what a reader would refuse or warn of. */
  countOnly?: boolean;
}

/** What {@linkcode validateFasta} found. */
export interface FastaValidationReport extends ValidationReport {
  /**
   * The alphabet that records were held to, or `null` if there was nothing to choose it by. In an
   * archive each file has its own guess, and this is the first.
   */
  alphabet: "base" | "protein" | "color" | "both" | "letters" | null;
}

/**
 * Checks FASTA to its end and reports what is wrong with it. No record is held in memory. Bad data
 * is never thrown: only failed I/O and wrong arguments are.
 *
 * @example Usage
 * ```ts
 * import { validateFasta } from "@seqs/bio/fasta";
 * import assert from "node:assert/strict";
 *
 * const { valid, findings } = await validateFasta(new Blob([">a\nACGT\nAC!T\n>a\nACGT\n"]));
 * assert.equal(valid, false);
 * assert.deepEqual(findings.map(({ line, code }) => [line, code]), [
 *   [3, "invalid-base"],
 *   [4, "duplicate-id"],
 * ]);
 * ```
 */
export async function validateFasta(
  source: Source,
  options: ValidateFastaOptions = {},
): Promise<FastaValidationReport> {
  checkValidateOptions([source], options);
  const findings = new Findings(options);
  let symbols = new SymbolCheck(options);
  let alphabet: FastaValidationReport["alphabet"] = null;
  const slabs = new Slabs();
  const ids = options.countOnly ? undefined : new IdCheck(findings, slabs, {});
  const name = options.name ?? nameOf(source);
  const progress = sharedProgress(1, options);
  const totals = { lines: 0, records: 0, skipped: 0 };
  let lines: LineCheck | undefined;

  /** An archive has a text for each member, and may hold proteins beside a genome. */
  function endText(isWhole: boolean): void {
    if (isWhole) lines?.finish();
    symbols.finish();
    alphabet ??= symbols.alphabet?.name ?? null;
    totals.lines += lines?.lines ?? 0;
    totals.skipped += Number(lines?.isHeadless ?? false);
  }
  function observe(window: TextWindow): LineCheck {
    endText(true);
    symbols = new SymbolCheck(options);
    return lines = new LineCheck(window, findings, symbols, options);
  }
  /** Pass 0 only sifts IDs. It reports nothing, because pass 1 meets the same faults. */
  function open(pass: 0 | 1): Reader<FastaRecord> {
    return readRecords(fastaGrammar({}, pass ? observe : () => IGNORING), openSource(source), {
      ...options,
      signal: options.signal,
      lenient: false,
      onWarning: (warning: ParseError) => pass && findings.addFault("warning", warning),
      onProgress: (now: Progress) => progress(0, pass, now),
    });
  }

  try {
    const sifted = options.lowMemory ? await ids?.sift(open(0)) : undefined;
    await open(1).drain((batch) => {
      totals.records += batch.finished;
      ids?.check(batch);
    });
    if ((sifted ?? totals.records) !== totals.records) {
      throw new Error(`Cannot validate ${name ?? "the input"}: it changed between two passes`);
    }
    endText(true);
    if (totals.records + totals.skipped === 0 && !options.countOnly) {
      const message = "The input has no records";
      findings.add("warning", "no-records", undefined, () => ({ message, source: name }));
    }
  } catch (error) {
    findings.addFatal(error);
    endText(false);
  } finally {
    slabs.release();
  }
  const report = findings.report({ format: "fasta", ...totals });
  return { ...report, alphabet };
}

/** Throws what {@linkcode validateFasta} would for its arguments, before anything is read. */
export function checkValidateOptions(sources: Source[], options: ValidateFastaOptions): void {
  const { alphabet = "auto", letters } = options;
  checkInteger("minLength", options.minLength ?? 0);
  checkChoice("alphabet", alphabet, ["base", "protein", "color", "both", "auto"]);
  limitsOf(options);
  checkLowMemory(sources, options);
  if (letters === undefined) return;
  const isSymbol = (symbol: string): boolean =>
    symbol < "\x7f" && (isResidue(symbol.charCodeAt(0)) || isDigit(symbol.charCodeAt(0)));
  if (typeof letters !== "string" || letters === "" || ![...letters].every(isSymbol)) {
    const reason = `got ${JSON.stringify(letters)}, expected letters, digits or any of *-.=?_~`;
    throw new TypeError(`Cannot use letters: ${reason}`);
  }
  if (alphabet !== "auto") {
    throw new TypeError("Cannot use letters: got an alphabet too, expected one of the two");
  }
}
