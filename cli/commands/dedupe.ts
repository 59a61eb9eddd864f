import { dedupe, DEDUPE_OPTIONS } from "../../fastx/dedupe.ts";
import { grouped, plural } from "../../internal/errors.ts";
import { pickKnown } from "../../internal/known_options.ts";
import { FILES, REWRITING } from "../_options.ts";
import { recordJob, rewrite } from "../_rewrite.ts";
import { type Command, defineCommand } from "../command.ts";

export const command: Command = defineCommand({
  name: "dedupe",
  summary: "Keep the first record with each ID or sequence",
  description: "A pair is dropped only if both its mates repeat those of one earlier pair.",
  arguments: FILES,
  options: {
    by: {
      type: "string",
      choices: ["id", "sequence"],
      description: "What makes two records the same (default: id)",
    },
    ignoreCase: { type: "boolean", short: "i", description: "Compare without regard to case" },
    invert: {
      type: "boolean",
      short: "v",
      description: "Keep just the records that would be dropped",
    },
    ...REWRITING,
  },
  examples: [
    {
      command: "seqs dedupe --by sequence examples/reads.fq.gz -o distinct.fq.gz",
      description: "One read of each sequence",
    },
    {
      command:
        "seqs dedupe --by sequence -1 examples/pairs_1.fq.gz -2 examples/pairs_2.fq.gz -o 1.fq -O 2.fq",
      description: "One pair of each two sequences",
    },
  ],
  async run({ options, args }) {
    const job = recordJob(options, args);
    let found = { records: 0, duplicates: 0 };
    const settings = {
      ...pickKnown(job.options, DEDUPE_OPTIONS),
      onSummary: (summary: typeof found) => found = summary,
    };
    await rewrite(job, (records) => dedupe(records, settings));
    const verb = options.invert ? "kept" : "dropped";
    job.note(
      `${verb} ${grouped(found.duplicates)} of ${plural(found.records, "record")} as duplicates`,
    );
  },
});
