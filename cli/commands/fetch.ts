import { readLines } from "../../io/lines.ts";
import type { RegionLike } from "../../region/region.ts";
import { FETCH_OPTIONS, namesVariants } from "../_fetch_options.ts";
import { handlerFor, refuseFlags, toSeekable } from "../_indexed.ts";
import { Job } from "../_job.ts";
import { regularFile } from "../_places.ts";
import { type Command, defineCommand, UsageError } from "../command.ts";

const fasta = async () => (await import("../_fetch_fasta.ts")).fetchFasta;
const lines = async () => (await import("../_fetch_lines.ts")).fetchLines;
const variants = async () => (await import("../_fetch_variants.ts")).fetchVariants;
const alignments = async () => (await import("../_fetch_alignments.ts")).fetchAlignments;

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
  options: FETCH_OPTIONS,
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
    const table = given.find((word) =>
      /\.(bed|gff3?|gtf)(\.gz)?$/i.test(word) && regularFile(word)
    );
    if (table) {
      throw new UsageError(`Cannot use ${table} as a region: give it after --bed or --gff`);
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
        if (region === "" || region[0] === "#") continue;
        if (/^\S+\t\d+\t\d/.test(region)) {
          throw new UsageError("Cannot use -r for a file with columns: --bed takes BED");
        }
        yield region;
      }
      yield* given;
    }
    await job.run(async () => {
      const load = await handlerFor(job, place, {
        fasta,
        lines: namesVariants(options.output) ? variants : lines,
        bcf: variants,
        bam: alignments,
        cram: alignments,
      });
      // FASTA reads `--bed` itself, since its names, strands and blocks count there.
      await (await load())(job, regions(load !== fasta));
    });
  },
});
