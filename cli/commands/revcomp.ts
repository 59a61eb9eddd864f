import { revcomp } from "../../fastx/revcomp.ts";
import { FILES, REWRITING } from "../_options.ts";
import { recordJob, rewrite } from "../_rewrite.ts";
import { type Command, defineCommand } from "../command.ts";

export const command: Command = defineCommand({
  name: "revcomp",
  summary: "Reverse and complement each record, and reverse its qualities",
  arguments: FILES,
  options: {
    rna: { type: "boolean", description: "Pair A with U even before any U has been met" },
    ...REWRITING,
  },
  examples: [{ command: "seqs revcomp examples/genome.fa", description: "The other strand" }],
  run: ({ options, args }) =>
    rewrite(
      recordJob(options, args),
      (records) => revcomp(records, { rna: options.rna || undefined }),
    ),
});
