import { sample } from "../../fastx/sample.ts";
import { FILES, REWRITING } from "../_options.ts";
import { watchForMates } from "../_parted_mates.ts";
import { recordJob, rewrite } from "../_rewrite.ts";
import { type Command, defineCommand, UsageError } from "../command.ts";

export const command: Command = defineCommand({
  name: "sample",
  summary: "Keep records picked at random, in their order",
  arguments: FILES,
  options: {
    number: {
      type: "integer",
      short: "n",
      value: "N",
      min: 0,
      description: "Keep exactly this many, which are held in memory",
    },
    share: {
      type: "number",
      short: "p",
      value: "P",
      min: 0,
      max: 1,
      description: "Keep each with this chance",
    },
    seed: {
      type: "integer",
      short: "s",
      value: "N",
      min: 0,
      default: 0,
      description: "The same seed picks the same places in any input",
    },
    ...REWRITING,
  },
  examples: [
    { command: "seqs sample -p 0.1 examples/reads.fq.gz", description: "About a tenth" },
    {
      command: "seqs sample -n 50 --seed 7 -1 examples/pairs_1.fq.gz -2 examples/pairs_2.fq.gz " +
        "-o few_1.fq -O few_2.fq",
      description: "Exactly 50 pairs",
    },
  ],
  async run({ options, args }) {
    if ((options.number === undefined) === (options.share === undefined)) {
      throw new UsageError("Give either -n or -p");
    }
    const job = recordJob(options, args);
    const { number: count, share, seed, onWarning } = job.options;
    const size = { count, share, seed, onWarning };
    await rewrite(job, (records) => sample(watchForMates(records, job), size));
  },
});
