import { IndexedFasta } from "../fasta/indexed_fasta.ts";
import type { RegionLike } from "../region/region.ts";
import type { FetchJob } from "./_fetch_options.ts";
import { refuseFlags, toSeekable } from "./_indexed.ts";
import { toSource } from "./_places.ts";

const FOR_OTHERS = [
  "index",
  "withHeader",
  "mergeRegions",
  "reference",
  "allowUnknownContigs",
  "maxHeaderBytes",
  "maxRecordBytes",
] as const;

/** Writes the bases of some regions as samtools does, or the transcripts of `--bed` or `--gff`. */
export async function fetchFasta(job: FetchJob, regions: AsyncIterable<RegionLike>): Promise<void> {
  const [, options] = job.open(job.inputs[0]!);
  refuseFlags(options, FOR_OTHERS, "FASTA");
  job.willWrite("sequences");
  const [fai, gzi] = [options.fai, options.gzi].map((name) => name ? toSource(name) : undefined);
  const verify = options.verify || undefined;
  const fasta = await IndexedFasta.open(toSeekable(job.inputs[0]!), {
    ...options,
    fai,
    gzi,
    verify,
  });
  try {
    const strand = options.reverseComplement ? "-" : "+";
    job.yieldTerminal();
    const write = (regions: AsyncIterable<RegionLike>): Promise<number> =>
      fasta.write(job.output, regions, { ...options, strand });
    const count = (options.bed ?? options.gff) === undefined
      ? await write(regions)
      : await (await import("./_fetch_transcripts.ts")).writeTranscripts(
        job,
        fasta,
        regions,
        write,
      );
    if (count === 0) job.note("warning: the file of regions has none");
  } finally {
    await fasta.close();
  }
}
