import { toArray } from "../../internal/gather.ts";
import { readLines } from "../../io/lines.ts";
import type { RegionLike } from "../../region/region.ts";
import type { OptionValues } from "../_declaration.ts";
import { handlerFor, refuseFlags, toSeekable } from "../_indexed.ts";
import { Job } from "../_job.ts";
import { COMMON, LEVEL, REWRITING } from "../_options.ts";
import { toSource } from "../_places.ts";
import { SAM_READING } from "../_sam_options.ts";
import { readRegions, SAM_REGIONS } from "../_sam_regions.ts";
import { type Command, defineCommand, UsageError } from "../command.ts";

const OPTIONS = {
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
    description: "Give no lines, and no error, for a contig that a file of lines lacks",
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

export type FetchJob = Job<OptionValues<typeof OPTIONS> & { maxBytes: undefined }>;

const FOR_FASTA = [
  "reverseComplement",
  "markStrand",
  "lineWidth",
  "fai",
  "gzi",
  "gff",
  "feature",
] as const;

/** Such a file must have its header, or nothing can read it. */
const namesVariants = (output = ""): boolean => /\.(bcf|vcf(\.\w+)?)$/i.test(output);

/** How regions are fetched from each format. Only FASTA's reads `--bed` and `--gff` itself. */
const FETCHERS = {
  async lines(
    job: FetchJob,
    place: string | URL,
    regions: AsyncIterable<RegionLike>,
  ): Promise<void> {
    if (namesVariants(job.options.output)) return await FETCHERS.bcf(job, place, regions);
    refuseFlags(job.options, [...FOR_FASTA, "reference"], "lines");
    await (await import("../_fetch_lines.ts")).fetchLines(
      job,
      place,
      await toArray(regions),
    );
  },
  async fasta(
    job: FetchJob,
    place: string | URL,
    regions: AsyncIterable<RegionLike>,
  ): Promise<void> {
    const [, options] = job.open(job.inputs[0]!);
    refuseFlags(options, [
      "index",
      "withHeader",
      "mergeRegions",
      "reference",
      "allowUnknownContigs",
      "maxHeaderBytes",
      "maxRecordBytes",
    ], "FASTA");
    const { IndexedFasta } = await import("../../fasta/indexed_fasta.ts");
    const [fai, gzi] = [options.fai, options.gzi].map((name) => name ? toSource(name) : undefined);
    const verify = options.verify || undefined;
    const fasta = await IndexedFasta.open(place, { ...options, fai, gzi, verify });
    try {
      const strand = options.reverseComplement ? "-" : "+";
      job.yieldTerminal();
      const write = (regions: AsyncIterable<RegionLike>): Promise<number> =>
        fasta.write(job.output, regions, { ...options, strand });
      const count = (options.bed ?? options.gff) === undefined
        ? await write(regions)
        : await (await import("../_fetch_transcripts.ts")).writeTranscripts(
          job,
          fasta,
          regions,
          write,
        );
      if (count === 0) {
        job.note(
          `warning: the file of regions has ${
            options.gff ? `no ${options.feature ?? "exon"}` : "none"
          }`,
        );
      }
    } finally {
      await fasta.close();
    }
  },
  async bcf(
    job: FetchJob,
    _place: string | URL,
    regions: AsyncIterable<RegionLike>,
  ): Promise<void> {
    refuseFlags(job.options, [...FOR_FASTA, "reference"], "variants");
    const withHeader = job.options.withHeader || namesVariants(job.options.output);
    await (await import("../_vcf_regions.ts")).fetchVariants(job, regions, withHeader);
  },
  async bam(
    job: FetchJob,
    _place: string | URL,
    regions: AsyncIterable<RegionLike>,
  ): Promise<void> {
    const [, options] = job.open(job.inputs[0]!);
    refuseFlags(
      options,
      [...FOR_FASTA, "allowUnknownContigs"],
      "BAM or CRAM",
    );
    const { formatOf } = await import("../../sam/encoder.ts");
    const { writeSam } = await import("../../sam/write.ts");
    const format = formatOf(job.output, {});
    const wanted = await toArray(regions);
    if (wanted.length === 0) job.note("warning: the file of regions has none");
    const records = await readRegions(job, job.inputs[0]!, wanted);
    job.yieldTerminal();
    const omitHeader = format === "sam" && !options.withHeader;
    await writeSam(job.output, records, { ...options, format, omitHeader });
  },
};

export const command: Command = defineCommand({
  name: "fetch",
  summary: "Print regions of an indexed file",
  description: "A region is NAME, NAME:START or NAME:START-END, counted from 1 and inclusive. " +
    "FASTA comes out as from samtools faidx, and BAM and CRAM as from samtools view, or in the format " +
    "that -o ends in. Lines in BGZF, such as BED, GFF3, GTF and VCF, come out as from tabix, and BCF as VCF. " +
    "If -o names a VCF or BCF file, it gets that format and the header. " +
    "A local file's missing index is built in memory.",
  arguments: {
    name: "FILE [REGION...]",
    description: "A file or http(s) URL, plain or BGZF, and then the regions",
    min: 1,
  },
  options: OPTIONS,
  examples: [
    { command: "seqs fetch examples/genome.fa chr1:101-200 plasmid:1-30" },
    { command: "seqs fetch -i examples/genome.fa chr1:101-200", description: "The minus strand" },
    { command: "seqs fetch examples/aligned.bam chr1:101-200", description: "Alignments, as SAM" },
    {
      command: "seqs fetch examples/genome.fa --bed examples/targets.bed",
      description: "Transcripts",
    },
    {
      command: "seqs fetch examples/genome.fa --gff examples/genes.gff3 --feature CDS",
      description: "Coding sequences",
    },
  ],
  async run({ options, args: [name, ...given] }) {
    const { regionFile, bed, gff, fai, gzi, index } = options;
    if (given.length === 0 && (regionFile ?? bed ?? gff) === undefined) {
      throw new UsageError("No region: name one after the file, or give -r FILE or --bed FILE");
    }
    if (gff !== undefined) refuseFlags(options, ["bed"], "--gff");
    else if (bed === undefined) refuseFlags(options, ["feature"], "neither --bed nor --gff");
    const place = toSeekable(name!);
    const names = {
      inputs: [name!],
      sideInputs: [regionFile, bed, gff, fai, gzi, index, options.reference],
    };
    const job = new Job({ ...options, maxBytes: undefined }, names);
    async function* regions(withBed: boolean): AsyncGenerator<RegionLike> {
      if (withBed && bed !== undefined) {
        yield* await (await import("../_bed_regions.ts")).readBedRegions(
          ...job.openSide(bed),
        );
      }
      for await (const line of regionFile ? readLines(...job.openSide(regionFile)) : []) {
        const region = line.trim();
        if (region !== "" && region[0] !== "#") yield region;
      }
      yield* given;
    }
    const fetchers = { ...FETCHERS, cram: FETCHERS.bam };
    await job.run(async () => {
      const fetcher = await handlerFor(job, place, fetchers);
      await fetcher(job, place, regions(fetcher !== FETCHERS.fasta));
    });
  },
});
