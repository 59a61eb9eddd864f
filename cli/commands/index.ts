import type { OptionValues } from "../_declaration.ts";
import { handlerFor, refuseFlags, toSeekable } from "../_indexed.ts";
import { Job } from "../_job.ts";
import { COMMON, READING } from "../_options.ts";
import { type Command, defineCommand, UsageError } from "../command.ts";

const OPTIONS = {
  csi: {
    type: "boolean",
    short: "c",
    description: "Give BAM a .csi, even if its contigs are short enough for a .bai",
  },
  minShift: {
    type: "integer",
    short: "m",
    value: "N",
    min: 1,
    max: 30,
    description: "Make the smallest bins 2^N bases. Any but 14, the default, needs a .csi",
  },
  ...COMMON,
  output: { ...COMMON.output, description: "Write the index here. Beside X.fai goes X.gzi" },
  lenient: { type: "boolean", description: "Allow BGZF or CRAM without its end marker" },
  maxHeaderBytes: READING.maxHeaderBytes,
} as const;

type IndexJob = Job<OptionValues<typeof OPTIONS>>;

/** How each format is indexed. */
const INDEXERS = {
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
    "Sorted CRAM gets a .crai.",
  arguments: { name: "FILE", description: "Files, plain or BGZF", min: 1 },
  options: OPTIONS,
  examples: [
    { command: "seqs index examples/genome.fa", description: "Writes genome.fa.fai" },
    { command: "seqs index examples/aligned.bam", description: "Writes aligned.bam.bai" },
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
    const job = new Job(options, { inputs: args, outputs });
    await job.run(async () => {
      for (const path of args) await (await handlerFor(job, path, INDEXERS))(job, path);
    });
  },
});
