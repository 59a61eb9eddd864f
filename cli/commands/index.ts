import { indexFasta } from "../../fasta/index_fasta.ts";
import { handlerFor, toSeekable } from "../_indexed.ts";
import { Job } from "../_job.ts";
import { COMMON, READING } from "../_options.ts";
import { type Command, defineCommand, UsageError } from "../command.ts";

/** How each format is indexed. */
const INDEXERS = {
  fasta(job: Job, path: string): Promise<unknown> {
    const { output } = job.options;
    const fai = output === undefined ? undefined : job.output;
    const gzi = output?.endsWith(".fai") ? output.replace(/fai$/, "gzi") : undefined;
    return indexFasta(path, { ...job.open(path)[1], fai, gzi });
  },
};

export const command: Command = defineCommand({
  name: "index",
  summary: "Write a file's index beside it",
  description: "FASTA gets a .fai, and a .gzi too if it is BGZF, both as samtools writes them.",
  arguments: { name: "FILE", description: "Files, plain or BGZF", min: 1 },
  options: {
    ...COMMON,
    output: { ...COMMON.output, description: "Write the index here. Beside X.fai goes X.gzi" },
    lenient: { type: "boolean", description: "Allow BGZF without its end marker" },
    maxHeaderBytes: READING.maxHeaderBytes,
  },
  examples: [{ command: "seqs index examples/genome.fa", description: "Writes genome.fa.fai" }],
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
