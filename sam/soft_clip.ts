import { checkChoice, checkInteger, checkOptions } from "../internal/errors.ts";
import { type CigarStep, stepsOf } from "./_cigar_steps.ts";
import * as bam from "./bam_layout.ts";
import type { CigarElement } from "./cigar.ts";
import type { SamRecord } from "./record.ts";

/**
 * Options for {@linkcode softClip}. Counts are on top of the clips that are there. Where two apply
 * to one end, the larger does.
 */
export interface SoftClipOptions {
  /** Bases to clip where the alignment starts on the contig. */
  left?: number;
  /** Bases to clip where it ends. */
  right?: number;
  /** Bases to clip where the sequencer started, which on the reverse strand is the right. */
  fivePrime?: number;
  /** Bases to clip where it stopped. */
  threePrime?: number;
  /** Whose bases are counted: the read's or the reference's. Default: `"query"`. */
  by?: "query" | "reference";
  /** A Phred score for the bases that get clipped. Default: they keep their own. */
  clippedQuality?: number;
  /** The tags that clipping makes stale, which are dropped. Default: `NM`, `MD` and `UQ`. */
  staleTags?: readonly string[];
}

/** What {@linkcode softClip} made and did. */
export interface SoftClipResult {
  /** The clipped record, or the same one if there was nothing to do. */
  record: SamRecord;
  /** How many more bases of the read are clipped. */
  queryBases: number;
  /** How many fewer bases of the reference it spans. */
  referenceBases: number;
}

export const STALE_TAGS: readonly string[] = ["NM", "MD", "UQ"];

export function checkClipping(options: SoftClipOptions): void {
  checkOptions(options, { start: "left", end: "right" });
  for (const end of ["left", "right", "fivePrime", "threePrime"] as const) {
    checkInteger(end, options[end] ?? 0);
  }
  checkChoice("by", options.by ?? "query", ["query", "reference"]);
  checkInteger("clippedQuality", options.clippedQuality ?? 0, 0, 93);
}

/**
 * Turns the ends of an alignment into soft clips. An insertion that is cut into is clipped whole,
 * and a deletion or skip that would be left at the end goes too. A read with no aligned base left
 * becomes unmapped. What its mate says of it is not changed: see {@linkcode SamTemplate.fixMates}.
 *
 * @example Usage
 * ```ts
 * import { SamBuilder, softClip } from "@seqs/bio/sam";
 * import assert from "node:assert/strict";
 *
 * const read = new SamBuilder().add({ contig: "chr1", start: 100, cigar: "5S10M2D90M" });
 * const { record, queryBases, referenceBases } = softClip(read, { left: 10 });
 * assert.deepEqual([String(record.cigar), record.start], ["15S90M", 112]);
 * assert.deepEqual([queryBases, referenceBases], [10, 12]);
 * ```
 */
export function softClip(record: SamRecord, options: SoftClipOptions): SoftClipResult {
  checkClipping(options);
  const { fivePrime = 0, threePrime = 0, clippedQuality, staleTags = STALE_TAGS } = options;
  const left = Math.max(options.left ?? 0, record.isReverse ? threePrime : fivePrime);
  const right = Math.max(options.right ?? 0, record.isReverse ? fivePrime : threePrime);
  const steps = stepsOf(record);
  const from = steps.findIndex((step) => !isClip(step));
  const to = steps.findLastIndex((step) => !isClip(step)) + 1;
  if (from < 0 || left + right === 0) return { record, queryBases: 0, referenceBases: 0 };

  // Both ends are measured on the alignment as it was, so neither moves the other.
  const inner = steps.slice(from, to);
  const byReference = options.by === "reference";
  const head = cut(inner, left, byReference);
  const tail = cut(inner.toReversed(), right, byReference);
  const kept = inner.slice(head.steps, inner.length - tail.steps).map((step, i, all) => ({
    operation: step.operation,
    length: step.length - (i === 0 ? head.part : 0) - (i === all.length - 1 ? tail.part : 0),
  }));
  const whole = cut(inner, Infinity, false);
  if (!kept.some(({ operation, length }) => "M=X".includes(operation) && length > 0)) {
    const unmapped = record.with({ ...UNMAPPED, tags: without([...staleTags, "SA"]) });
    setScores(unmapped, inner[0]!.query, whole.query, clippedQuality);
    return { record: unmapped, queryBases: whole.query, referenceBases: whole.reference };
  }
  const cigar = [
    ...clips(steps.slice(0, from), head.query),
    ...kept,
    ...clips(steps.slice(to).reverse(), tail.query).reverse(),
  ];
  const clipped = record.with({
    start: record.start + head.reference,
    cigar,
    tags: without(staleTags),
  });
  setScores(clipped, inner[0]!.query, head.query, clippedQuality);
  setScores(clipped, inner[0]!.query + whole.query - tail.query, tail.query, clippedQuality);
  const referenceBases = head.reference + tail.reference;
  return { record: clipped, queryBases: head.query + tail.query, referenceBases };
}

/** The strand stays, since it tells which way round the bases and per-base tags are stored. */
const UNMAPPED = {
  isUnmapped: true,
  isProperPair: false,
  contig: undefined,
  start: -1,
  cigar: undefined,
  mappingQuality: 0,
  templateLength: 0,
};

function without(tags: readonly string[]): Record<string, undefined> {
  const removals: Record<string, undefined> = {};
  for (const name of tags) removals[name] = undefined;
  return removals;
}

function isClip({ operation }: CigarElement): boolean {
  return operation === "S" || operation === "H";
}

/** What goes from one end: whole steps, a part of the next, and the bases that these come to. */
interface Cut {
  steps: number;
  part: number;
  query: number;
  reference: number;
}

function cut(steps: CigarStep[], count: number, byReference: boolean): Cut {
  const gone = { steps: 0, part: 0, query: 0, reference: 0 };
  if (count === 0) return gone;
  for (const { length, onQuery, onReference } of steps) {
    const wanted = Math.max(0, count - (byReference ? gone.reference : gone.query));
    // An insertion next to the cut stays, unless the count is of bases that it has none of.
    const mayStay = onQuery && (onReference || (wanted === 0 && !byReference));
    const taken = mayStay ? Math.min(wanted, length) : length;
    if (onQuery) gone.query += taken;
    if (onReference) gone.reference += taken;
    if (taken < length) {
      gone.part = taken;
      break;
    }
    gone.steps++;
  }
  return gone;
}

/** Returns the clips of one end, from the outside in, with more bases soft-clipped. */
function clips(old: CigarElement[], more: number): CigarElement[] {
  if (more === 0) return old;
  const last = old.at(-1);
  if (last?.operation !== "S") return [...old, { operation: "S", length: more }];
  return old.with(-1, { operation: "S", length: last.length + more });
}

/** Only for a record that was just made, whose bytes nobody else has seen. */
function setScores({ bytes }: SamRecord, from: number, count: number, score?: number): void {
  if (score === undefined) return;
  const scores = bytes.subarray(bam.scoresAt(bytes, 0), bam.tagsAt(bytes, 0));
  if (scores[0] !== 0xff) scores.fill(score, from, from + count);
}
