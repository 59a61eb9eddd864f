import { withoutCompression } from "../../compress/codec.ts";
import { detectFormat } from "../../io/detect_format.ts";
import type { TabixColumns } from "../../region/tabix_settings.ts";
import type { OptionValues } from "../_declaration.ts";
import { handlerFor, refuseFlags, toSeekable } from "../_indexed.ts";
import { Job } from "../_job.ts";
import { COMMON, READING } from "../_options.ts";
import { regularFile } from "../_places.ts";
import { type Command, defineCommand, UsageError } from "../command.ts";

const OPTIONS = {
  csi: {
    type: "boolean",
    short: "c",
    description: "Make a .csi, even if the contigs are short enough for a .bai or .tbi",
  },
  minShift: {
    type: "integer",
    short: "m",
    value: "N",
    min: 1,
    max: 30,
    description: "Make the smallest bins 2^N bases. Any but 14, the default, needs a .csi",
  },
  preset: {
    type: "string",
    short: "p",
    choices: ["bed", "gff", "vcf", "sam"],
    description: "The format of lines, where neither bytes nor name tell. gff is GTF too",
  },
  columns: {
    type: "string",
    value: "CONTIG,START[,END]",
    description: "The columns that place a line of any other format, counted from 1",
  },
  zeroBased: { type: "boolean", description: "Those columns are 0-based and half-open, as in BED" },
  comment: { type: "string", value: "CHAR", description: "What starts a comment (default: #)" },
  skipLines: { type: "integer", value: "N", min: 0, description: "Lines of heading at the top" },
  compress: {
    type: "boolean",
    description: "Write lines as BGZF to FILE.gz, unless they are BGZF, and index that",
  },
  ...COMMON,
  output: { ...COMMON.output, description: "Write the index here. Beside X.fai goes X.gzi" },
  lenient: { type: "boolean", description: "Allow BGZF or CRAM without its end marker" },
  maxHeaderBytes: READING.maxHeaderBytes,
  maxRecordBytes: READING.maxRecordBytes,
} as const;

type IndexJob = Job<OptionValues<typeof OPTIONS>>;

const FOR_LINES = ["preset", "columns", "zeroBased", "comment", "skipLines", "compress"] as const;

function columnsOf({ columns, zeroBased, preset }: IndexJob["options"]): TabixColumns | undefined {
  if (columns === undefined) {
    if (zeroBased) throw new UsageError("--zero-based goes with --columns");
    return;
  }
  if (preset) throw new UsageError("Cannot use --preset with --columns");
  if (!/^[1-9]\d*(,[1-9]\d*){1,2}$/.test(columns)) {
    throw new UsageError(`Cannot use --columns ${columns}: expected numbers such as 1,2 or 1,4,5`);
  }
  const [contig = 0, start = 0, end] = columns.split(",").map(Number);
  return { contig, start, end, zeroBased };
}

/** Plain gzip has the usual name already, and an input is never overwritten. */
function copyName(path: string): string {
  return `${withoutCompression(path)}.${/\.gz$/i.test(path) ? "bgz" : "gz"}`;
}

/** Returns where `--compress` writes, or `undefined` for a file that is BGZF already. */
async function compressedName(job: IndexJob, path: string): Promise<string | undefined> {
  // A look into a pipe would use up its first bytes.
  const found = regularFile(path) && await detectFormat(path, { signal: job.options.signal });
  return found?.compression === "bgzf" ? undefined : copyName(path);
}

/** How each format is indexed. */
const INDEXERS = {
  async lines(job: IndexJob, path: string): Promise<unknown> {
    const { output, csi, compress } = job.options;
    const index = output === undefined ? undefined : job.output;
    const columns = columnsOf(job.options);
    const options = { ...job.open(path)[1], csi: csi || undefined, columns, index };
    const target = compress && await compressedName(job, path);
    if (!target) return (await import("../../region/tabix_build.ts")).indexTabix(path, options);
    const { compressTabix } = await import("../../region/tabix_compress.ts");
    if (target.endsWith(".bgz")) job.note(`${path} is plain gzip, so its BGZF copy is ${target}`);
    return compressTabix(path, target, options);
  },
  async fasta(job: IndexJob, path: string): Promise<unknown> {
    refuseFlags(job.options, ["csi", "minShift"], "FASTA");
    const { output } = job.options;
    const fai = output === undefined ? undefined : job.output;
    const gzi = output?.endsWith(".fai") ? output.replace(/fai$/, "gzi") : undefined;
    const { indexFasta } = await import("../../fasta/index_fasta.ts");
    return indexFasta(path, { ...job.open(path)[1], fai, gzi });
  },
  async bam(job: IndexJob, path: string): Promise<unknown> {
    const index = job.options.output === undefined ? undefined : job.output;
    const { indexBam } = await import("../../sam/index_build.ts");
    return indexBam(path, { ...job.open(path)[1], csi: job.options.csi || undefined, index });
  },
  async bcf(job: IndexJob, path: string): Promise<unknown> {
    const index = job.options.output === undefined ? undefined : job.output;
    const { indexVcf } = await import("../../vcf/index_build.ts");
    return indexVcf(path, { ...job.open(path)[1], csi: true, index });
  },
  async cram(job: IndexJob, path: string): Promise<unknown> {
    refuseFlags(job.options, ["csi", "minShift"], "CRAM");
    const index = job.options.output === undefined ? undefined : job.output;
    const { indexCram } = await import("../../sam/index_cram.ts");
    return indexCram(path, { ...job.open(path)[1], index });
  },
};

export const command: Command = defineCommand({
  name: "index",
  summary: "Write a file's index beside it",
  description: "FASTA gets a .fai, and a .gzi too if it is BGZF, both as samtools writes them. " +
    "BAM that is sorted by coordinate gets a .bai, or a .csi if a contig has over 2^29 bases. " +
    "Sorted CRAM gets a .crai, and BCF a .csi. Sorted BED, GFF3, GTF, VCF, SAM or other lines in BGZF get a .tbi or a .csi, as from tabix.",
  arguments: { name: "FILE", description: "Files, plain or BGZF", min: 1 },
  options: OPTIONS,
  examples: [
    { command: "seqs index examples/genome.fa", description: "Writes genome.fa.fai" },
    { command: "seqs index examples/aligned.bam", description: "Writes aligned.bam.bai" },
    {
      command: "seqs index --compress examples/genes.gff3",
      description: "Writes genes.gff3.gz and genes.gff3.gz.tbi",
    },
  ],
  async run({ options, args }) {
    if (args.some((name) => toSeekable(name) instanceof URL)) {
      throw new UsageError("Cannot write an index beside a URL: download the file first");
    }
    if (options.output !== undefined && args.length > 1) {
      throw new UsageError("Cannot write several indexes to one -o");
    }
    // Named as outputs, so that Ctrl-C clears away their temporary files.
    const outputs = options.output === undefined ? args.map((name) => `${name}.fai`) : [];
    if (options.compress) outputs.push(...args.map(copyName));
    const job = new Job(options, { inputs: args, outputs });
    const areLines = FOR_LINES.some((name) =>
      options[name] !== undefined && options[name] !== false
    );
    await job.run(async () => {
      for (const path of args) {
        await (areLines ? INDEXERS.lines : await handlerFor(job, path, INDEXERS))(job, path);
      }
    });
  },
});
