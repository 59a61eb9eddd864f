import { ParseError } from "../internal/errors.ts";
import { checkQc } from "./_check_qc.ts";
import { checkSummary, parseSaved } from "./_check_summary.ts";
import { mergeShards } from "./merge_shards.ts";
import type { QcResult } from "./qc_result.ts";
import type { ShardLabel } from "./shard.ts";
import type { Summary } from "./summary.ts";

/** A result as `seqs stats --json` and `seqs qc --json` write it. */
export type FileResult = (Summary | QcResult) & { file?: string };

/** Returns the results in a saved text, each checked. `source` is for errors. */
export function parseResults(text: string, source: string): FileResult[] {
  return blaming(source, () => {
    const results = [parseSaved(text)].flat() as FileResult[];
    for (const result of results) {
      (result?.kind === "seqs-qc" ? checkQc : checkSummary)(result, true);
    }
    if (results.length > 0) return results;
    throw new ParseError("wrong-format", "Cannot load statistics: the array is empty");
  });
}

/** Returns one whole result for each file, in the order in which the files first occur. */
export function mergeFiles(results: readonly FileResult[]): FileResult[] {
  // Results without a name can only be told apart by what they hold.
  const byName = Map.groupBy(
    results,
    (result) =>
      labelOf(result) ? result.file ?? labelOf(result)!.fingerprint : JSON.stringify(result),
  );
  // Machines may know one file by different names, and then no name has all of its shards.
  const byFile = Map.groupBy(byName.values(), (group) => {
    const label = labelOf(group[0]!);
    return label && group.length < label.count ? label.fingerprint : group;
  });
  return Array.from(byFile.values(), (groups) => {
    const { file } = groups[0]![0]!;
    return { file, ...blaming(file, () => mergeShards(groups.flat())) };
  });
}

function labelOf(result: FileResult): ShardLabel | undefined {
  return (result.kind === "seqs-qc" ? result.summary : result).shard;
}

function blaming<T>(source: string | undefined, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof ParseError
      ? new ParseError(error.code, error.reason, { source })
      : error;
  }
}
