import { head } from "../../fastx/head.ts";
import { FILES, REWRITING } from "../_options.ts";
import { recordJob, rewrite } from "../_rewrite.ts";
import { type Command, defineCommand } from "../command.ts";

export const command: Command = defineCommand({
  name: "head",
  summary: "Write the first records, and read no further",
  arguments: FILES,
  options: {
    number: {
      type: "integer",
      short: "n",
      value: "N",
      min: 0,
      default: 10,
      description: "How many, of all the inputs together",
    },
    ...REWRITING,
  },
  examples: [{
    command: "seqs head -n 2 examples/reads.fq.gz",
    description: "The first two reads",
  }],
  run: ({ options, args }) =>
    rewrite(recordJob(options, args), (records) => head(records, options.number)),
});
