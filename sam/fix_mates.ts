import { ParseError, quote } from "../internal/errors.ts";
import { checkKnownOptions } from "../internal/known_options.ts";
import { BamBuilder } from "./bam_builder.ts";
import { checkGrouped, runsOf } from "./group_templates.ts";
import { samOperation, type SamRecords } from "./operation.ts";
import type { SamReader } from "./reader.ts";
import type { SamRecord } from "./record.ts";
import { type MateFieldOptions, SamTemplate } from "./template.ts";

/** Options for {@linkcode fixMates}. */
export interface FixMatesOptions extends MateFieldOptions {
  /** Is told of each paired read that has no mate beside it, and so is left as it is. */
  onWarning?: (warning: ParseError) => void;
}

/**
 * Returns alignments that are grouped by name, in the same order, with the mate fields and tags of
 * each template set by {@linkcode SamTemplate.fixMates}.
 *
 * @example Usage
 * ```ts
 * import { fixMates, SamBuilder } from "@seqs/bio/sam";
 * import assert from "node:assert/strict";
 *
 * const builder = new SamBuilder();
 * builder.add({ id: "a", isRead1: true, contig: "chr1", start: 100 });
 * builder.add({ id: "a", isRead2: true, contig: "chr1", start: 300, cigar: "10S90M" });
 *
 * const [read1] = await Array.fromAsync(fixMates(builder));
 * assert.deepEqual([read1?.mateStart, read1?.tag("MC")], [300, "10S90M"]);
 * ```
 */
export function fixMates(records: SamRecords, options: FixMatesOptions = {}): SamReader {
  const { onWarning } = checkKnownOptions(options, ["insertSize", "isProperPair", "mateScore"]);
  const fixed = (run: SamRecord[]): readonly SamRecord[] => {
    if (!run.some((record) => record.isPaired || record.isRead2)) return run;
    const template = new SamTemplate(run);
    const { id, read1, read2 } = template;
    if (!read1 || !read2) {
      const reason = `Cannot fix the mates of ${quote(id)}: no primary record of read ` +
        `${read1 ? 2 : 1} is beside it, so it is left as it is`;
      onWarning?.(new ParseError("missing-mate", reason, { recordId: id }));
    }
    return template.fixMates(options).records;
  };
  return samOperation(records, async function* (batches, header) {
    const builder = new BamBuilder();
    for await (const runs of runsOf(batches)) {
      for (const run of runs) for (const { bytes } of fixed(run)) builder.copy(bytes, 0);
      yield builder.take(header);
    }
  }, checkGrouped);
}
