import { hostProcess } from "../../internal/host.ts";
import { copy } from "../../io/copy.ts";
import { committing, openOutput } from "../../io/output.ts";
import { Job } from "../_job.ts";
import { COMMON, FILES, LEVEL } from "../_options.ts";
import { isStandardOutput } from "../_places.ts";
import { type Command, defineCommand, UsageError } from "../command.ts";

const OUTPUT = { ...COMMON.output, description: "Write here" } as const;

export const compress: Command = defineCommand({
  name: "compress",
  summary: "Compress anything as BGZF, which every gzip reader reads",
  description:
    "Input that is already gzip is decompressed first, so this also turns gzip into BGZF.",
  arguments: FILES,
  options: {
    gzip: {
      type: "boolean",
      description: "Write one gzip member: a little smaller, but with no random access or threads",
    },
    ...LEVEL,
    ...COMMON,
    output: OUTPUT,
  },
  examples: [{
    command: "seqs compress examples/genome.fa -o genome.fa.gz",
    description: "The input is kept",
  }],
  async run({ options, args }) {
    if (isStandardOutput(options.output) && hostProcess().stdout.isTerminal()) {
      throw new UsageError("Cannot write compressed data to a terminal: use -o FILE");
    }
    await copyInputs(new Job(options, { inputs: args }), options.gzip ? "gzip" : "bgzf");
  },
});

export const decompress: Command = defineCommand({
  name: "decompress",
  summary: "Decompress gzip or BGZF, checking every member",
  arguments: FILES,
  options: { ...COMMON, output: OUTPUT },
  examples: [{
    command: "seqs decompress examples/reads.fq.gz -o reads.fq",
    description: "The input is kept",
  }],
  async run({ options, args }) {
    if (/\.b?gz$/i.test(options.output ?? "")) {
      throw new UsageError(
        `Cannot write plain data to ${options.output}: its name says it is compressed`,
      );
    }
    await copyInputs(new Job(options, { inputs: args }), "none");
  },
});

/** Each input is copied by itself, so that it has its own name in errors and its own progress. */
async function copyInputs(job: Job, compression: "gzip" | "bgzf" | "none"): Promise<void> {
  job.yieldTerminal();
  await job.run(async () => {
    const sink = await openOutput(job.output, { ...job.options, compression }, false);
    const writer = { write: (bytes: Uint8Array) => sink.write(bytes).then(() => bytes.length) };
    await committing(sink, async () => {
      for (const name of job.inputs) {
        const [source, options] = job.open(name);
        await copy(source, writer, options);
      }
    });
  });
}
