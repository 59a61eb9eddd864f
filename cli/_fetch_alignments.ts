import type { RegionLike } from "../region/region.ts";
import { formatOf } from "../sam/encoder.ts";
import { writeSam } from "../sam/write.ts";
import { allRegions, type FetchJob, FOR_FASTA } from "./_fetch_options.ts";
import { refuseFlags } from "./_indexed.ts";
import { readRegions } from "./_sam_regions.ts";

/** Writes the alignments of some regions: as samtools prints them, or in the format that `-o` ends in. */
export async function fetchAlignments(
  job: FetchJob,
  regions: AsyncIterable<RegionLike>,
): Promise<void> {
  refuseFlags(job.options, FOR_FASTA, "BAM or CRAM");
  job.willWrite("alignments");
  const format = formatOf(job.output, {});
  const { allowUnknownContigs } = job.options;
  const wanted = await allRegions(job, regions);
  const records = await readRegions(job, job.inputs[0]!, wanted, { allowUnknownContigs });
  job.yieldTerminal();
  const omitHeader = format === "sam" && !job.options.withHeader;
  await writeSam(job.output, records, { ...job.options, format, omitHeader });
}
