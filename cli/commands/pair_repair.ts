import { readFastx } from "../../fastx/read.ts";
import { repairPairs } from "../../fastx/repair_pairs.ts";
import { grouped, plural } from "../../internal/errors.ts";
import { REWRITING } from "../_options.ts";
import { watchFormat } from "../_output_format.ts";
import { toDestination } from "../_places.ts";
import { asMates, checkSecondOutput, recordJob, TWO_FILES } from "../_rewrite.ts";
import { SPILLING, spillOptions } from "../_spilling.ts";
import { type Command, defineCommand } from "../command.ts";

const { ignoreNames: _, ...WRITING } = REWRITING;

export const command: Command = defineCommand({
  name: "repair",
  summary: "Pair reads by name, whatever their order, and set the orphans aside",
  description:
    "Takes two files, or one that holds both mates. Pairs keep their first mates' order.",
  arguments: TWO_FILES,
  options: {
    orphans: { type: "path", value: "FILE", description: "Write reads without a mate here" },
    orphans2: { type: "path", value: "FILE", description: "Write orphaned second mates here" },
    minLength: {
      type: "integer",
      value: "N",
      min: 0,
      description: "Drop shorter reads, making orphans of their mates. 1 drops empty reads",
    },
    ...SPILLING,
    ...WRITING,
  },
  examples: [{
    command: "seqs pair repair -1 examples/pairs_1.fq.gz -2 examples/pairs_2.fq.gz " +
      "-o r_1.fq.gz -O r_2.fq.gz --orphans single.fq.gz",
  }],
  async run({ options, args }) {
    const { orphans, orphans2, output2 } = options;
    const [paired, rest] = asMates({ ...options, ignoreNames: false }, args);
    const job = recordJob(paired, rest, { outputs: [orphans, orphans2].filter(Boolean) });
    checkSecondOutput({ ...paired, interleaved: options.interleaved });
    const given = (name?: string) => name === undefined ? undefined : toDestination(name);
    const readers = job.inputs.map((name) => readFastx(...job.open(name)));
    readers[0] = watchFormat(readers[0]!, job, [options.output, output2, orphans, orphans2]);
    const settings = {
      ...job.options,
      ...await spillOptions(options),
      orphans: given(orphans),
      orphans2: given(orphans2),
    };
    const outputs = output2 === undefined ? [job.output] : [job.output, toDestination(output2)];
    job.yieldTerminal();
    const counts = await job.run(() => repairPairs(outputs, readers, settings));
    const [first, second] = counts.orphans;
    job.noteSkipped(readers.reduce((sum, reader) => sum + reader.skipped, 0));
    job.note(
      `${plural(counts.pairs, "pair")}; orphans: ${grouped(first)} first and ${grouped(second)} ` +
        `second mates${options.minLength ? `; too short: ${grouped(counts.tooShort)}` : ""}`,
    );
    const lost = orphans === undefined ? first + (orphans2 === undefined ? second : 0) : 0;
    if (lost > 0) job.note(`warning: ${plural(lost, "orphan")} left out. --orphans keeps them`);
  },
});
