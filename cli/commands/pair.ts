import { countPairs, refusingSameMate } from "../../fastx/read_pairs.ts";
import { toReader } from "../../fastx/operation.ts";
import { plural } from "../../internal/errors.ts";
import { writeLines } from "../../io/lines.ts";
import { FILES, PAIRED_INPUT, READING, REWRITING } from "../_options.ts";
import { asMates, readInputs, recordJob, rewrite, TWO_FILES } from "../_rewrite.ts";
import { type Command, defineCommand, UsageError } from "../command.ts";

const { interleaved: _, ...WRITING } = REWRITING;
const { in1, in2, output2, ...SINGLE } = WRITING;
const EXAMPLE = "-1 examples/pairs_1.fq.gz -2 examples/pairs_2.fq.gz";

const check = defineCommand({
  name: "check",
  summary: "Check that two files, or one interleaved, hold mates in step",
  arguments: TWO_FILES,
  options: { ...PAIRED_INPUT, ...READING },
  examples: [{ command: `seqs pair check ${EXAMPLE}`, description: "Count the pairs, or fail" }],
  async run({ options, args }) {
    const job = recordJob(...asMates(options, args));
    job.options.onWarning = refusingSameMate({ ...job.options })!;
    const reader = toReader(await readInputs(job));
    const pairs = await job.run(() => countPairs(reader, job.options.signal));
    job.noteSkipped(reader.skipped);
    await writeLines(job.output, [`${plural(pairs, "pair")}, all in step`], job.options);
  },
});

const interleave = defineCommand({
  name: "interleave",
  summary: "Write the mates of two files in turn",
  arguments: TWO_FILES,
  options: { in1, in2, ...SINGLE },
  examples: [{ command: `seqs pair interleave ${EXAMPLE} -o both.fq.gz` }],
  async run({ options, args }) {
    const [paired, rest] = asMates({ ...options, output2: undefined }, args);
    if (paired.in1 === undefined) throw new UsageError("Give two files, or -1 and -2");
    await rewrite(recordJob(paired, rest), (records) => records);
  },
});

const deinterleave = defineCommand({
  name: "deinterleave",
  summary: "Write first mates to -o and second mates to -O",
  arguments: FILES,
  options: { output2: { ...output2, required: true }, ...SINGLE },
  examples: [{
    command: `seqs pair interleave ${EXAMPLE} | seqs pair deinterleave -o r_1.fq -O r_2.fq`,
  }],
  run({ options, args }) {
    const paired = { ...options, in1: undefined, in2: undefined, interleaved: true };
    return rewrite(recordJob(paired, args), (records) => records);
  },
});

export const command: Command = defineCommand({
  name: "pair",
  summary: "Check, repair, interleave and deinterleave paired reads",
  commands: {
    check,
    repair: () => import("./pair_repair.ts").then((module) => module.command),
    interleave,
    deinterleave,
  },
});
