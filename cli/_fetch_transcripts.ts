import type { IndexedFasta } from "../fasta/indexed_fasta.ts";
import { fetchTranscripts } from "../fasta/transcripts.ts";
import { writeFasta } from "../fasta/write.ts";
import { toArray } from "../internal/gather.ts";
import { readBed } from "../region/bed.ts";
import { readFeatures } from "../region/gff.ts";
import type { RegionLike } from "../region/region.ts";
import type { FetchJob } from "./_fetch_options.ts";
import { refuseFlags } from "./_indexed.ts";
import { UsageError } from "./_usage_error.ts";

/** Answers `--bed` or `--gff` from FASTA. BED of three columns is regions, for `writeRegions`. */
export async function writeTranscripts(
  job: FetchJob,
  genome: IndexedFasta,
  others: AsyncIterable<RegionLike>,
  writeRegions: (regions: AsyncIterable<RegionLike>) => Promise<number>,
): Promise<number> {
  const { bed, gff, feature, lineWidth = 60, onWarning } = job.options;
  const [source, side] = job.openSide((bed ?? gff)!);
  const reading = { ...side, lenient: false };
  const listed = bed === undefined ? undefined : await toArray(readBed(source, reading));
  if (feature === undefined && listed?.every(({ name }) => name === undefined)) {
    return await writeRegions(async function* (): AsyncGenerator<RegionLike> {
      yield* listed;
      yield* others;
    }());
  }
  const what = listed ? "BED that has names" : "--gff";
  refuseFlags(job.options, ["reverseComplement", "markStrand"], what);
  for await (const _ of others) throw new UsageError(`Cannot fetch other regions beside ${what}`);
  const records = listed ?? readFeatures(source, reading);
  const transcripts = fetchTranscripts(genome, records, { feature, onWarning });
  return await writeFasta(job.output, transcripts, { ...job.options, lineWidth });
}
