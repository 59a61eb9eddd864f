import { ParseError } from "../internal/errors.ts";
import { groupBy } from "../internal/gather.ts";
import { checkQc } from "./_check_qc.ts";
import { checkSummary, parseSaved } from "./_check_summary.ts";
import { mergeShards } from "./merge_shards.ts";
import type { QcResult } from "./qc_result.ts";
import type { ShardLabel, Summary } from "./summary.ts";

/** A result as `seqs stats --json` and `seqs qc --json` write it. */
type FileResult = (Summary | QcResult) & { file?: string };

/** A result that waits to be merged. As text, it takes a fraction of the memory. */
export interface SavedResult {
  file: string | undefined;
  label: ShardLabel | undefined;
  json: string;
}

/** Returns the results in a saved text, each checked. `source` is for errors. */
export function parseResults(text: string, source: string): SavedResult[] {
  return blaming(source, () => {
    const results = [parseSaved(text)].flat() as FileResult[];
    if (results.length === 0) {
      throw new ParseError("wrong-format", "Cannot load statistics: the array is empty");
    }
    return results.map((result) => {
      const { shard } = result?.kind === "seqs-qc"
        ? checkQc(result, true).summary
        : checkSummary(result, true);
      return { file: result.file, label: shard, json: JSON.stringify(result) };
    });
  });
}

/** Returns one whole result for each file, in the order in which the files first occur. */
export function mergeFiles(saved: readonly SavedResult[]): FileResult[] {
  // Whole results may share a name, and are repeats only if they are the same throughout.
  const byName = groupBy(
    saved,
    ({ file, label, json }) => label ? file ?? label.fingerprint : json,
  );
  // Machines may know one file by different names, and then no name has all of its shards.
  const byFile = groupBy(byName.values(), (group) => {
    const { label } = group[0]!;
    return label && group.length < label.count ? label.fingerprint : group;
  });
  return Array.from(byFile.values(), (groups) => {
    const { file } = groups[0]![0]!;
    return { file, ...blaming(file, () => mergeShards(parsed(groups.flat()))) };
  });
}

function* parsed(saved: SavedResult[]): Generator<FileResult> {
  for (const { json } of saved) yield JSON.parse(json);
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
