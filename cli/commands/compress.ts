import { type Compression, compressionForName } from "../../compress/codec.ts";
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
    "Compressed input is decompressed first, so this also turns gzip, bzip2, xz or zstd into " +
    "BGZF. Of a zip or tar archive only the sequence files are kept. An output whose name " +
    "ends in .zst gets zstd.",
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
    const job = new Job(options, { inputs: args });
    const isZstd = compressionForName(options.output ?? "") === "zstd";
    if (isZstd && options.gzip) {
      throw new UsageError(`Cannot write gzip to ${options.output}: its name says it is zstd`);
    }
    await copyInputs(job, isZstd ? "zstd" : options.gzip ? "gzip" : "bgzf");
  },
});

export const decompress: Command = defineCommand({
  name: "decompress",
  summary: "Decompress gzip, BGZF, bzip2, xz or zstd, verifying every checksum",
  description: "Of a zip or tar archive it writes the sequence files, one after the other.",
  arguments: FILES,
  options: { ...COMMON, output: OUTPUT },
  examples: [{
    command: "seqs decompress examples/reads.fq.gz -o reads.fq",
    description: "The input is kept",
  }],
  async run({ options, args }) {
    const job = new Job(options, { inputs: args });
    if (compressionForName(options.output ?? "") !== "none") {
      throw new UsageError(
        `Cannot write plain data to ${options.output}: its name says it is compressed`,
      );
    }
    await copyInputs(job, "none");
  },
});

/** Each input is copied by itself, so that it has its own name in errors and its own progress. */
async function copyInputs(job: Job, compression: Compression): Promise<void> {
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
