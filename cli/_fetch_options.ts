/** The flags of `fetch`, and what its parts for each format make of them alike. */

import { toArray } from "../internal/gather.ts";
import type { RegionLike } from "../region/region.ts";
import type { OptionValues } from "./_declaration.ts";
import type { Job } from "./_job.ts";
import { COMMON, LEVEL, REWRITING } from "./_options.ts";
import { SAM_READING } from "./_sam_options.ts";
import { SAM_REGIONS } from "./_sam_regions.ts";

export const FETCH_OPTIONS = {
  regionFile: {
    type: "path",
    short: "r",
    value: "FILE",
    description: "Fetch the regions in this file first, one a line",
  },
  bed: {
    type: "path",
    value: "FILE",
    description:
      "Fetch the regions of this BED file. From FASTA they come named, spliced and stranded",
  },
  gff: {
    type: "path",
    value: "FILE",
    description: "Fetch the transcripts of this GFF3 or GTF file from FASTA",
  },
  feature: {
    type: "string",
    value: "TYPE",
    description: "What transcripts are made of: exon (default), CDS, or with --gff any type",
  },
  allowUnknownContigs: {
    type: "boolean",
    description: "Give nothing, and no error, for a contig that the file lacks. Not for FASTA",
  },
  reverseComplement: { type: "boolean", short: "i", description: "Fetch the minus strand" },
  markStrand: {
    type: "string",
    choices: ["rc", "sign", "no"],
    description: "Follow names with /rc on the minus strand (default), (+) or (-), or nothing",
  },
  lineWidth: {
    ...REWRITING.lineWidth,
    description: "Wrap FASTA at N bases, or with 0 unwrap it (default: 60)",
  },
  fai: { type: "path", value: "FILE", description: "The .fai, if it is not beside the file" },
  gzi: { type: "path", value: "FILE", description: "The .gzi, if it is not beside the file" },
  withHeader: { type: "boolean", description: "Put the header before SAM records or lines" },
  ...SAM_REGIONS,
  reference: SAM_READING.reference,
  output: COMMON.output,
  threads: COMMON.threads,
  quiet: COMMON.quiet,
  lenient: { type: "boolean", description: "Allow BGZF or CRAM without its end marker" },
  maxHeaderBytes: SAM_READING.maxHeaderBytes,
  maxRecordBytes: SAM_READING.maxRecordBytes,
  ...LEVEL,
} as const;

export type FetchJob = Job<OptionValues<typeof FETCH_OPTIONS> & { maxBytes: undefined }>;

export const FOR_FASTA = [
  "reverseComplement",
  "markStrand",
  "lineWidth",
  "fai",
  "gzi",
  "gff",
  "feature",
] as const;

/** Such a file must have its header, or nothing can read it. */
export function namesVariants(output = ""): boolean {
  return /\.(bcf|vcf(\.\w+)?)$/i.test(output);
}

/** Gathers the regions, for the formats whose queries take them all at once. */
export async function allRegions(
  job: FetchJob,
  regions: AsyncIterable<RegionLike>,
): Promise<RegionLike[]> {
  const all = await toArray(regions);
  if (all.length === 0) job.note("warning: the file of regions has none");
  return all;
}
