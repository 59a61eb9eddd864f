/** What `fetch` and `sam view` share: the alignments of regions. */

import type { RegionLike } from "../region/region.ts";
import type { AlignmentReader, SamReader } from "../sam/reader.ts";
import type { OptionValues } from "./_declaration.ts";
import { toSeekable } from "./_indexed.ts";
import type { Job } from "./_job.ts";
import type { COMMON } from "./_options.ts";
import { toSource } from "./_places.ts";

export const SAM_REGIONS = {
  index: {
    type: "path",
    value: "FILE",
    description: "The .bai, .csi, .crai or .tbi, if it is not beside the file",
  },
  mergeRegions: {
    type: "boolean",
    short: "M",
    description: "Give each record once and in order, however many regions it overlaps",
  },
  verify: { type: "boolean", description: "Read the whole file first, to check its index" },
} as const;

/** Queries the job's input. The file is closed with the reader. */
export async function readRegions(
  job: Job<OptionValues<typeof COMMON & typeof SAM_REGIONS>>,
  regions: readonly RegionLike[],
): Promise<SamReader> {
  const name = job.inputs[0]!;
  const place = toSeekable(name);
  const [, options] = job.open(name);
  const [{ IndexedBam }, { AlignmentReader }] = await Promise.all([
    import("../sam/indexed_bam.ts"),
    import("../sam/reader.ts"),
  ]);
  const index = options.index === undefined ? undefined : toSource(options.index);
  const verify = options.verify || undefined;
  const bam = await IndexedBam.open(place, { ...options, index, verify });
  try {
    const query = bam.query(regions, { separately: !options.mergeRegions }) as AlignmentReader;
    return new AlignmentReader(async function* () {
      yield bam.header;
      yield* query.lend();
    }, { skipped: 0, close: () => bam.close() });
  } catch (error) {
    await bam.close();
    throw error;
  }
}
