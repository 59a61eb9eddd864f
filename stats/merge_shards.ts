import { grouped, ParseError } from "../internal/errors.ts";
import { checkQc } from "./_check_qc.ts";
import { checkSummary, isCount, refuseDamaged } from "./_check_summary.ts";
import { joinEnds } from "./_ends.ts";
import { toQcResult } from "./_qc_figures.ts";
import { QcTally } from "./_qc_tally.ts";
import type { Seams } from "./_shard_tally.ts";
import { Tally } from "./_tally.ts";
import type { QcResult } from "./qc_result.ts";
import type { ShardLabel, Summary, SummaryCounts } from "./summary.ts";

/**
 * Joins the results of all the shards of one file, in any order, into exactly the result of reading
 * it whole. They may have been through JSON. A shard that is missing, repeated, damaged, of another
 * file or of an unknown version is a `ParseError`.
 *
 * @example Usage
 * ```ts
 * import { mergeShards, summarize } from "@seqs/bio/stats";
 * import assert from "node:assert/strict";
 *
 * const file = "examples/genome.fa";
 * const shards = await Promise.all(
 *   [1, 2, 3].map((index) => summarize(file, { shard: { index, count: 3 } })),
 * );
 * assert.deepEqual(mergeShards(shards), await summarize(file));
 * assert.throws(() => mergeShards(shards.slice(1)), { code: "missing-shard" });
 * ```
 */
export function mergeShards<Result extends Summary | QcResult>(shards: Iterable<Result>): Result {
  let tally: Tally | undefined;
  let first: SummaryCounts | undefined;
  const labels = new Map<number, ShardLabel>();
  for (const result of shards) {
    const qc = result?.kind === "seqs-qc" ? checkQc(result, true) : undefined;
    const counts = qc?.summary ?? checkSummary(result, true);
    const label = labelOf(counts);
    first ??= counts;
    tally ??= new (qc ? QcTally : Tally)(counts.encoding);
    const expected = labelOf(first);
    const difference = tally instanceof QcTally !== Boolean(qc)
      ? "mix statistics with quality control"
      : label.count !== expected.count
      ? "divide the work differently"
      : label.fingerprint !== expected.fingerprint || counts.encoding !== first.encoding
      ? "are of different files, or were read with different options"
      : undefined;
    if (difference) throw foreign(expected, label, difference);
    if (labels.has(label.index)) throw refusal("repeated", `${nameOf(label)} is given twice`);
    labels.set(label.index, label);
    if (qc) (tally as QcTally).mergeQc(qc);
    else tally.merge(counts);
  }
  if (!tally) throw refusal("missing", "none is given");
  joinEnds(tally, seamsInOrder(labels, labelOf(first!).count));
  return (tally instanceof QcTally ? toQcResult(tally.qcCounts()) : tally.summary()) as Result;
}

/** The result of a whole file is its only shard. */
function labelOf({ shard }: SummaryCounts): ShardLabel {
  const seams: Seams = { start: "", end: "", head: [0, 0], tail: null };
  return shard === undefined ? { index: 1, count: 1, fingerprint: "", seams } : checked(shard);
}

function checked(label: ShardLabel): ShardLabel {
  const { start, end, head, tail } = (label?.seams ?? {}) as Seams;
  const isPart = (part: unknown): boolean =>
    Array.isArray(part) && part.length === 2 && part.every(isCount) && part[1] <= part[0];
  refuseDamaged({
    shard: () =>
      [label?.fingerprint, start, end].every((text) => typeof text === "string") &&
      [label.index, label.count].every(isCount) && label.index >= 1 && label.index <= label.count &&
      isPart(head) && (tail === null || isPart(tail)),
  });
  return label;
}

function seamsInOrder(labels: Map<number, ShardLabel>, count: number): Seams[] {
  const lacking = count - labels.size;
  if (lacking > 0) {
    const some: number[] = [];
    for (let i = 1; some.length < Math.min(lacking, 10); i++) if (!labels.has(i)) some.push(i);
    const more = lacking > some.length ? ` and ${grouped(lacking - some.length)} more` : "";
    const which = lacking === 1
      ? `shard ${some[0]}/${count} is`
      : `of ${count}, shards ${some.join(", ")}${more} are`;
    throw refusal("missing", `${which} missing`);
  }
  return Array.from({ length: count }, (_, i) => {
    const [before, label] = [labels.get(i), labels.get(i + 1)!];
    const seams = label.seams as Seams;
    if (before && (before.seams as Seams).end !== seams.start) {
      throw foreign(before, label, "do not meet, so they are of different files");
    }
    return seams;
  });
}

function nameOf({ index, count }: ShardLabel): string {
  return count === 1 ? "a whole result" : `shard ${index}/${count}`;
}

function foreign(one: ShardLabel, other: ShardLabel, difference: string): ParseError {
  return refusal("foreign", `${nameOf(one)} and ${nameOf(other)} ${difference}`);
}

function refusal(kind: "missing" | "repeated" | "foreign", reason: string): ParseError {
  return new ParseError(`${kind}-shard`, `Cannot merge shards: ${reason}`);
}
