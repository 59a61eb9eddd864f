/** What `sam depth`, `coverage` and `pileup` share: their flags, and how inputs are opened. */

import { nameOf } from "../io/source.ts";
import type { RegionLike } from "../region/region.ts";
import type { IndexedBam } from "../sam/indexed_bam.ts";
import { readSam } from "../sam/read.ts";
import type { SamReader } from "../sam/reader.ts";
import { NOT_COUNTED, type PositionOptions } from "../sam/sweep.ts";
import type { OptionValues } from "./_declaration.ts";
import type { Job } from "./_job.ts";
import { FILES } from "./_options.ts";
import { parseFlags, SAM_FILTERS, type SAM_READING } from "./_sam_options.ts";
import { canSeek, lacksIndex } from "./_sam_regions.ts";

export const SORTED_FILES = {
  ...FILES,
  description: "Files or http(s) URLs, sorted by coordinate. With none, or -, standard input",
} as const;

export const REGIONS = {
  region: {
    type: "string",
    short: "r",
    value: "REGION",
    multiple: true,
    description: "Keep to this region, such as chr1:100-200. An index is used if there is one",
  },
  bed: { type: "path", short: "b", value: "FILE", description: "Keep to this BED file's regions" },
} as const;

export const ALL = {
  all: {
    type: "boolean",
    counted: true,
    short: "a",
    description: "Write positions with no read too. Twice, also on contigs with none",
  },
} as const;

export const MIN_BASE_QUALITY = {
  type: "integer",
  value: "N",
  min: 0,
  max: 255,
  description: "Leave out bases of a lower quality",
} as const;

/** As in samtools depth, -q is for bases and -Q for reads. */
export const DEPTH_FILTERS = {
  minBaseQuality: { ...MIN_BASE_QUALITY, short: "q" },
  minMappingQuality: { ...SAM_FILTERS.minMappingQuality, short: "Q" },
  minLength: {
    type: "integer",
    short: "l",
    value: "N",
    min: 0,
    description: "Drop reads with fewer bases between their clips",
  },
  requireFlags: { ...SAM_FILTERS.requireFlags, short: undefined },
  allowFlags: {
    type: "string",
    short: "g",
    value: "FLAGS",
    description: "Count reads with these of secondary, qcFail and duplicate after all",
  },
  excludeFlags: {
    ...SAM_FILTERS.excludeFlags,
    short: "G",
    description: "Drop records with any of these flags too",
  },
  countDeletions: { type: "boolean", short: "J", description: "Count a read over its deletions" },
  countOverlapsOnce: { type: "boolean", short: "s", description: "Count overlapping mates once" },
} as const;

export function depthFlags(
  { requireFlags = "0", allowFlags = "0", excludeFlags = "0" }: OptionValues<typeof DEPTH_FILTERS>,
): { requireFlags: number; excludeFlags: number } {
  return {
    requireFlags: parseFlags(requireFlags),
    excludeFlags: NOT_COUNTED & ~parseFlags(allowFlags) | parseFlags(excludeFlags),
  };
}

export function positionsOf(all: number): PositionOptions["positions"] {
  return all === 0 ? "spanned" : all === 1 ? "used" : "all";
}

type Input = SamReader | IndexedBam;
type SortedJob = Job<OptionValues<typeof SAM_READING & typeof REGIONS>>;

/** Opens the inputs, and runs some work on them with the regions and the names. */
export function runOnSorted(
  job: SortedJob,
  work: (inputs: Input[], chosen: { regions?: RegionLike[]; names: string[] }) => Promise<unknown>,
): Promise<void> {
  return job.run(async () => {
    const { region, bed } = job.options;
    let regions: RegionLike[] | undefined = region.length > 0 ? region : undefined;
    if (bed !== undefined) {
      const { readBedRegions } = await import("./_bed_regions.ts");
      regions = [...region, ...await readBedRegions(...job.openSide(bed))];
    }
    const inputs: Input[] = [];
    const names: string[] = [];
    try {
      for (const name of job.inputs) {
        const [source, options] = job.open(name);
        names.push(options.name ?? nameOf(source) ?? name);
        const indexed = regions && canSeek(name) &&
          await openIndexed(source as string | URL, options);
        inputs.push(indexed || readSam(source, options));
      }
      job.yieldTerminal();
      await work(inputs, { regions, names });
    } finally {
      await Promise.all(inputs.map((input) => input.close()));
    }
  });
}

/** Without an index the file is read through. An index that is there, and wrong, is an error. */
async function openIndexed(
  place: string | URL,
  options: SortedJob["options"],
): Promise<IndexedBam | undefined> {
  const { IndexedBam } = await import("../sam/indexed_bam.ts");
  try {
    return await IndexedBam.open(place, { ...options, buildIndex: false });
  } catch (error) {
    if (!lacksIndex(error)) throw error;
  }
}
