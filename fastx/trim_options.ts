import { encodingOf, type QualityOptions } from "../fastq/encoding.ts";
import { checkInteger, checkNumber, type ParseError, quote } from "../internal/errors.ts";
import { checkKnownOptions } from "../internal/known_options.ts";
import { basesOfCode } from "../sequence/motif.ts";

/** What to cut from each record. The steps run in the order in which they stand here. */
export interface TrimOptions extends QualityOptions {
  /**
   * Keeps these positions, 0-based and half-open. As in `slice`, a negative one counts from the
   * end, and a record that is too short gives what it has.
   */
  range?: { start?: number; end?: number };
  /** Cuts this many bases from the 5' end. */
  cutStart?: number;
  /** Cuts this many bases from the 3' end. */
  cutEnd?: number;
  /** Stands in for `cutStart` in second mates. */
  cutStart2?: number;
  /** Stands in for `cutEnd` in second mates. */
  cutEnd2?: number;
  /** Cuts a 3' end that falls below this Phred score, by the rule of BWA and cutadapt. */
  quality?: number;
  /** Does the same at the 5' end. */
  startQuality?: number;
  /** Cuts from the first poor base of the first window whose mean score is below this. */
  windowQuality?: number;
  /** The bases in that window. Default: 4. */
  windowSize?: number;
  /** Cuts a tail of Gs, which is how two-colour instruments read a lack of signal. */
  polyG?: boolean;
  /**
   * Cuts this 3' adapter and all that follows it, or the one of several that fits best. It may
   * have IUPAC codes and run off the end of the read. Insertions and deletions are not looked for.
   */
  adapter?: string | readonly string[];
  /** Stands in for `adapter` in second mates. With an empty list they are not searched. */
  adapter2?: string | readonly string[];
  /** The greatest share of mismatches in the part of an adapter that is found. Default: 0.1. */
  mismatchRate?: number;
  /** The fewest bases of an adapter that count at the end of a read. Default: 3. */
  minOverlap?: number;
  /** Cuts a tail of As, and from second mates a head of Ts. */
  polyA?: boolean;
  /** The shortest tail to cut. Default: 10 for `polyG` and 3 for `polyA`. */
  minTail?: number;
  /** Cuts the 3' end so that at most this many bases are left. */
  length?: number;
  /** Cuts Ns from both ends. */
  ns?: boolean;
  /** Drops records that end up shorter than this, with their mates. By default none is dropped. */
  minLength?: number;
  /** Called with what was trimmed, once the last record has been read. */
  onSummary?: (summary: TrimSummary) => void;
  /** Called if the qualities look like another encoding, or headers have tags that go by position. */
  onWarning?: (warning: ParseError) => void;
}

export const TRIM_OPTIONS = [
  "adapter2",
  "adapter",
  "cutEnd2",
  "cutEnd",
  "cutStart2",
  "cutStart",
  "encoding",
  "length",
  "minLength",
  "minOverlap",
  "minTail",
  "mismatchRate",
  "ns",
  "onSummary",
  "polyA",
  "polyG",
  "quality",
  "range",
  "startQuality",
  "windowQuality",
  "windowSize",
] as const;

/** A step of {@linkcode trim}. `"cut"` is the fixed ends, and `"quality"` both ends. */
export type TrimStep =
  | "range"
  | "cut"
  | "quality"
  | "window"
  | "polyG"
  | "adapter"
  | "polyA"
  | "length"
  | "ns"
  | "minLength";

/** Some records and their bases. Each mate is a record. */
export interface TrimCount {
  /** The number of records. */
  records: number;
  /** The number of bases. */
  bases: number;
}

/** What {@linkcode trim} did. The bases of `output` and of the steps add up to those of `input`. */
export interface TrimSummary {
  /** What was read. */
  input: TrimCount;
  /** What was kept. */
  output: TrimCount;
  /** For each step that ran, in order: the records it cut or dropped, and the bases that went. */
  steps: Partial<Record<TrimStep, TrimCount>>;
}

/** Options that only tune a step, and those that ask for that step. */
const TUNING = {
  windowSize: ["windowQuality"],
  mismatchRate: ["adapter", "adapter2"],
  minOverlap: ["adapter", "adapter2"],
  minTail: ["polyA", "polyG"],
} as const;

export function isGiven(value: unknown): boolean {
  return value !== undefined && value !== false;
}

export function checkTrimOptions(options: TrimOptions, mates: number): void {
  checkKnownOptions(options, TRIM_OPTIONS);
  const counts = ["cutStart", "cutEnd", "cutStart2", "cutEnd2", "length", "minLength"] as const;
  for (const name of counts) checkInteger(name, options[name] ?? 0);
  for (const name of ["quality", "startQuality", "windowQuality"] as const) {
    checkInteger(name, options[name] ?? 0, 0, 93);
  }
  for (const name of ["windowSize", "minOverlap", "minTail"] as const) {
    checkInteger(name, options[name] ?? 1, 1);
  }
  checkNumber("mismatchRate", options.mismatchRate ?? 0, 0, 0.5);
  encodingOf(options);
  if (options.range !== undefined) checkRange(options.range);
  for (const name of ["adapter", "adapter2"] as const) {
    for (const adapter of [options[name] ?? []].flat()) checkAdapter(name, adapter);
  }
  for (const name of ["cutStart2", "cutEnd2", "adapter2"] as const) {
    if (mates > 1 || options[name] === undefined) continue;
    throw new TypeError(`Cannot use ${name}: got single reads, expected pairs`);
  }
  for (const [name, steps] of Object.entries(TUNING)) {
    if (options[name as keyof typeof TUNING] === undefined) continue;
    if (steps.some((step) => isGiven(options[step]))) continue;
    const needed = steps.map((step) => `the \`${step}\` option`).join(" or ");
    throw new TypeError(`Cannot use ${name}: it does nothing without ${needed}`);
  }
}

function checkRange(range: NonNullable<TrimOptions["range"]>): void {
  if (typeof range !== "object" || range === null || Array.isArray(range)) {
    throw new TypeError(`Cannot use range: got ${JSON.stringify(range)}, expected { start, end }`);
  }
  const { start = 0, end = Infinity } = range;
  if (!Number.isInteger(start) || !(Number.isInteger(end) || end === Infinity)) {
    throw new RangeError(`Cannot use range: got ${start} to ${end}, expected whole numbers`);
  }
  if (start < 0 === end < 0 && end <= start) {
    throw new RangeError("Cannot use range: it ends before its first base");
  }
}

function checkAdapter(name: string, adapter: string): void {
  const isText = typeof adapter === "string";
  if (isText && [...adapter].every(basesOfCode) && /[^N]/i.test(adapter)) return;
  throw new TypeError(
    `Cannot use ${name}: got ${isText ? quote(adapter) : typeof adapter}, ` +
      "expected bases or IUPAC codes that are not all N",
  );
}
