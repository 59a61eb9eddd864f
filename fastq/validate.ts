import { checkChoice, checkInteger } from "../internal/errors.ts";
import { Findings } from "../io/findings.ts";
import { limitsOf } from "../io/parsing.ts";
import type { ParseOptions } from "../io/record_format.ts";
import { nameOf, type Source } from "../io/source.ts";
import { checkLowMemory, sharedProgress } from "../io/two_passes.ts";
import type { ValidateOptions, ValidationReport } from "../io/validation.ts";
import { Composition } from "./_composition.ts";
import { FileCheck } from "./_file_check.ts";
import { InterleavedCheck } from "./_interleaved_check.ts";
import type { PairCheck } from "./_pair_check.ts";
import { TwoFileCheck } from "./_two_file_check.ts";
import { encodingOf, type QualityOptions } from "./encoding.ts";

/** Options for {@linkcode validateFastq}. */
export interface ValidateFastqOptions
  extends ValidateOptions, QualityOptions, Pick<ParseOptions, "maxHeaderBytes" | "maxRecordBytes"> {
  /** A shorter read is an error. If this is not given, a read shorter than 10 is a warning. */
  minLength?: number;
  /**
   * What sequences are made of: `"base"` is `ACGTN` in either case, `"color"` is `0123.` after an
   * optional primer base, and `"both"` is any mix. Default: `"auto"`, which goes by the first read.
   */
  alphabet?: "base" | "color" | "auto" | "both";
  /** Counts the IUPAC ambiguity codes and U as bases. */
  iupac?: boolean;
  /** Makes bases or qualities on more than one line an error. */
  noWrap?: boolean;
  /**
   * Finds the same repeated IDs in far less memory, by reading twice. The source must be a
   * file, a URL, a `Blob` or bytes.
   */
  lowMemory?: boolean;
  /** Adds the composition by position to the report. */
  composition?: boolean;
  /** Checks that the one source holds mates in turn. Two mates may then share an ID. */
  interleaved?: boolean;
  /** Pairs reads by their place alone. The counts must still agree. */
  ignoreNames?: boolean;
  /** Only reads and counts. Nothing is reported but what a reader would refuse or warn of. */
  countOnly?: boolean;
}

/** What {@linkcode validateFastq} found. For two files, the totals are those of both. */
export interface FastqValidationReport extends ValidationReport {
  /** The alphabet that reads were held to, or `null` if there was nothing to choose it by. */
  alphabet: "base" | "color" | "both" | null;
  /**
   * With the `composition` option: `counts[position][i]` reads have `symbols[i]` at that 0-based
   * position, of the first 100,000. Case is ignored, and the last symbol is `"other"`.
   */
  composition?: { symbols: string[]; counts: number[][] };
}

/**
 * Checks FASTQ to its end and reports what is wrong with it. Two sources are also checked as first
 * and second mates. Bad data is never thrown: only failed I/O and wrong arguments are.
 *
 * @example Usage
 * ```ts
 * import { validateFastq } from "@seqs/bio/fastq";
 * import assert from "node:assert/strict";
 *
 * const text = "@a\nACGT\n+\nIII\n@b\nACXT\n+\nIIII\n@c\nACGT\n+\nIIII\n";
 * const { valid, findings } = await validateFastq(new Blob([text]), { minLength: 4 });
 * assert.equal(valid, false);
 * assert.deepEqual(findings.map(({ line, code }) => [line, code]), [
 *   [4, "quality-length"],
 *   [6, "invalid-base"],
 * ]);
 * ```
 */
export async function validateFastq(
  source: Source | readonly [Source, Source],
  options: ValidateFastqOptions = {},
): Promise<FastqValidationReport> {
  const sources = (Array.isArray(source) ? source : [source]) as Source[];
  checkValidateOptions(sources, options);
  const findings = new Findings(options);
  const composition = options.composition ? new Composition() : undefined;
  const paired = sources.length === 2;
  const names = paired ? namesOf(sources, options.name) : [options.name ?? nameOf(sources[0]!)];
  let pairs: PairCheck | undefined;
  if (paired && !options.countOnly) pairs = new TwoFileCheck(findings, names, options);
  if (options.interleaved && !options.countOnly) {
    pairs = new InterleavedCheck(findings, names[0], options);
  }
  const progress = sharedProgress(sources.length, options);
  const checks = sources.map((each, side) => {
    const own = { ...options, signal: options.signal, name: names[side] };
    return new FileCheck(each, own, { findings, composition, pairs, side, progress });
  });
  try {
    if (options.lowMemory && !options.countOnly) {
      await Promise.all(checks.map((check) => check.sift()));
    }
    // Both files are read at once, since they may be pipes that one program fills.
    for (let open = checks; open.length > 0; open = open.filter((check) => !check.ended)) {
      const behind = open.filter((check) => pairs?.wants(checks.indexOf(check)));
      await Promise.all((behind.length > 0 ? behind : open).map((check) => check.step()));
    }
  } finally {
    await Promise.all(checks.map((check) => check.close()));
  }
  composition?.finish(findings);
  const sum = (total: "lines" | "records" | "skipped"): number =>
    checks.reduce((all, check) => all + check[total], 0);
  const totals = { lines: sum("lines"), records: sum("records"), skipped: sum("skipped") };
  const alphabets = new Set(checks.flatMap((check) => check.alphabet ?? []));
  const alphabet = alphabets.size > 1 ? "both" : [...alphabets][0] ?? null;
  const report = { ...findings.report({ format: "fastq", ...totals }), alphabet };
  return composition ? { ...report, composition: composition.table(alphabet) } : report;
}

/** Throws what {@linkcode validateFastq} would for its arguments, before anything is read. */
export function checkValidateOptions(sources: Source[], options: ValidateFastqOptions): void {
  checkInteger("the number of sources", sources.length, 1, 2);
  checkInteger("minLength", options.minLength ?? 0);
  checkChoice("alphabet", options.alphabet ?? "auto", ["base", "color", "auto", "both"]);
  encodingOf(options);
  limitsOf(options);
  if (options.interleaved && sources.length > 1) {
    throw new TypeError("Cannot use interleaved: got two inputs, expected one");
  }
  if (options.ignoreNames && !options.interleaved && sources.length === 1) {
    throw new TypeError("Cannot use ignoreNames: got single reads, expected pairs");
  }
  checkLowMemory(sources, options);
}

/** Two sources must be told apart, so `name` goes to one only if the other has its own. */
function namesOf(sources: Source[], name: string | undefined): string[] {
  const own = sources.map(nameOf);
  return own.map((each, i) => each ?? (own[1 - i] && name) ?? `input ${i + 1}`);
}
