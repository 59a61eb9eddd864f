import type { RegionLike } from "../region/region.ts";
import { formatOf } from "../vcf/encoder.ts";
import { writeVcf } from "../vcf/write.ts";
import { allRegions, type FetchJob, FOR_FASTA, namesVariants } from "./_fetch_options.ts";
import { refuseFlags } from "./_indexed.ts";
import { readIndexed } from "./_vcf_regions.ts";

/** Writes the variants of some regions: as tabix prints them, or in the format that `-o` ends in. */
export async function fetchVariants(
  job: FetchJob,
  regions: AsyncIterable<RegionLike>,
): Promise<void> {
  refuseFlags(job.options, [...FOR_FASTA, "reference"], "variants");
  job.willWrite("variants");
  const { mergeRegions, allowUnknownContigs, withHeader, output } = job.options;
  const wanted = await allRegions(job, regions);
  const format = formatOf(job.output, {});
  const querying = { separately: !mergeRegions, allowUnknownContigs };
  const records = await readIndexed(job, job.inputs[0]!, (vcf) => vcf.query(wanted, querying));
  job.yieldTerminal();
  const omitHeader = format === "vcf" && !withHeader && !namesVariants(output);
  await writeVcf(job.output, records, { ...job.options, format, omitHeader });
}
