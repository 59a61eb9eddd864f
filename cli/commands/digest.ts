import { digest, DIGEST_OPTIONS } from "../../fastx/digest.ts";
import { readFastx } from "../../fastx/read.ts";
import { pickKnown } from "../../internal/known_options.ts";
import { writeLines } from "../../io/lines.ts";
import { FILES, PAIRED_INPUT, READING } from "../_options.ts";
import { readInputs, recordJob } from "../_rewrite.ts";
import { tabSeparated } from "../../table/text.ts";
import { type Command, defineCommand } from "../command.ts";

export const command: Command = defineCommand({
  name: "digest",
  summary: "Print a checksum that ignores record order, wrapping and compression",
  description: "One line a file: the digest, a tab and the name. A doubled record changes it.",
  arguments: FILES,
  options: {
    by: {
      type: "string",
      choices: ["record", "id", "sequence"],
      description: "What to digest (default: record)",
    },
    ignoreCase: { type: "boolean", short: "i", description: "Ignore the case of sequences" },
    combine: { type: "boolean", description: "Print one digest for all the inputs together" },
    ...PAIRED_INPUT,
    interleaved: { type: "boolean", description: "The input holds mates in turn" },
    ...READING,
  },
  examples: [
    { command: "seqs digest examples/reads.fq.gz examples/genome.fa", description: "One a file" },
    {
      command: "seqs digest --by sequence -i examples/genome.fa",
      description: "The same for any copy of a genome, however it is named or masked",
    },
  ],
  async run({ options, args }) {
    const job = recordJob(options, args);
    async function line(names: readonly string[], together: boolean): Promise<string> {
      let records = together ? await readInputs(job) : readFastx(...job.open(names[0]!));
      if (!together && options.interleaved) {
        records = (await import("../../fastx/interleave.ts")).asPairs(records, job.options);
      }
      const sum = await digest(records, pickKnown(job.options, DIGEST_OPTIONS));
      job.noteSkipped(records.skipped);
      return tabSeparated([sum, ...names], [])[0]!;
    }
    // Lines are asked for once the output is open, so a wrong -o fails before any reading.
    async function* lines(): AsyncGenerator<string> {
      yield* await job.run(async () => {
        if (options.combine || options.in1 !== undefined) return [await line(job.inputs, true)];
        const all = [];
        for (const name of job.inputs) all.push(await line([name], false));
        return all;
      });
    }
    await writeLines(job.output, lines(), job.options);
  },
});
