/** What `fetch` and `sam view` share: the alignments of regions. */

import { ParseError } from "../internal/errors.ts";
import type { QueryOptions } from "../region/query.ts";
import type { RegionLike } from "../region/region.ts";
import type { IndexedBamOptions } from "../sam/indexed_bam.ts";
import type { AlignmentReader, SamReader } from "../sam/reader.ts";
import type { OptionValues } from "./_declaration.ts";
import { toSeekable } from "./_indexed.ts";
import type { Job } from "./_job.ts";
import type { COMMON } from "./_options.ts";
import { isStandardInput, regularFile, toSource } from "./_places.ts";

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

type RegionJob = Job<OptionValues<typeof COMMON & typeof SAM_REGIONS>>;

/** Tells a file that has no index from one whose index is wrong. */
export function lacksIndex(error: unknown): boolean {
  return error instanceof ParseError &&
    ["missing-index", "wrong-format", "not-bgzf"].includes(error.code);
}

/** Gives each record of the regions once, or `undefined` if the input has to be read through. */
export async function readIfIndexed(
  job: RegionJob,
  name: string,
  regions: readonly RegionLike[],
): Promise<SamReader | undefined> {
  const isNamed = job.options.index !== undefined;
  if (!isNamed && !canSeek(name)) return;
  try {
    return await readRegions(job, name, regions, { separately: false, buildIndex: false });
  } catch (error) {
    if (isNamed || !lacksIndex(error)) throw error;
  }
}

export function canSeek(name: string): boolean {
  return !isStandardInput(name) && (toSource(name) instanceof URL || Boolean(regularFile(name)));
}

/** Queries one of the job's inputs. The file is closed with the reader. */
export async function readRegions(
  job: RegionJob,
  name: string,
  regions: readonly RegionLike[],
  querying: QueryOptions & IndexedBamOptions = {},
): Promise<SamReader> {
  const { separately = !job.options.mergeRegions, allowUnknownContigs, buildIndex } = querying;
  const place = toSeekable(name);
  const [, options] = job.openAmongAll(name);
  const [{ IndexedBam }, { AlignmentReader }] = await Promise.all([
    import("../sam/indexed_bam.ts"),
    import("../sam/reader.ts"),
  ]);
  const index = options.index === undefined ? undefined : toSource(options.index);
  const verify = options.verify || undefined;
  const bam = await IndexedBam.open(place, { ...options, index, verify, buildIndex });
  try {
    const query = bam.query(regions, { separately, allowUnknownContigs }) as AlignmentReader;
    return new AlignmentReader(async function* () {
      yield bam.header;
      yield* query.lend();
    }, { skipped: 0, close: () => bam.close() });
  } catch (error) {
    await bam.close();
    throw error;
  }
}
