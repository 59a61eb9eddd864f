import { toFasta } from "../../fastx/to_fasta.ts";
import { FILES, REWRITING } from "../_options.ts";
import { recordJob, rewrite } from "../_rewrite.ts";
import { type Command, defineCommand } from "../command.ts";

export const command: Command = defineCommand({
  name: "convert",
  summary: "Write records in another format",
  arguments: FILES,
  options: {
    to: { type: "string", choices: ["fasta"], required: true, description: "The format to write" },
    ...REWRITING,
  },
  examples: [
    {
      command: "seqs convert --to fasta examples/reads.fq.gz -o reads.fa.gz",
      description: "Drop the qualities",
    },
    {
      command: "seqs convert --to fasta -w 0 examples/genome.fa",
      description: "Put each sequence on one line",
    },
  ],
  run: ({ options, args }) => rewrite(recordJob(options, args), toFasta),
});
