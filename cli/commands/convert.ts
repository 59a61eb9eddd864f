import type { FastxRecord } from "../../fastx/record.ts";
import { toFasta } from "../../fastx/to_fasta.ts";
import { pickKnown } from "../../internal/known_options.ts";
import type { SequenceReader } from "../../io/reader.ts";
import { ENCODING, FILES, REWRITING } from "../_options.ts";
import { formatOfName } from "../_output_format.ts";
import { readInputs, recordJob, rewrite } from "../_rewrite.ts";
import { asUsage, flagOf } from "../_wording.ts";
import { type Command, defineCommand, UsageError } from "../command.ts";

/** The targets that each flag has a meaning for. With any other it is refused, not ignored. */
const TARGETS = {
  qual: ["fastq", "qual", "tsv", "jsonl"],
  toEncoding: ["fastq", "tsv", "jsonl"],
  shift: ["fastq", "qual", "tsv", "jsonl"],
  barePlus: ["fastq"],
  noHeader: ["tsv"],
  lineWidth: ["fasta", "qual"],
  output2: ["fasta", "fastq"],
};

export const command: Command = defineCommand({
  name: "convert",
  summary: "Write records in another format, or qualities in another encoding",
  arguments: FILES,
  options: {
    to: {
      type: "string",
      choices: ["fasta", "fastq", "qual", "tsv", "jsonl"],
      description: "The format to write (default: by the extension of -o)",
    },
    qual: {
      type: "path",
      value: "FILE",
      description: "Take the scores for FASTA input from this .qual file",
    },
    fromEncoding: {
      ...ENCODING.encoding,
      description: "How the input's qualities are encoded (default: phred33)",
    },
    toEncoding: { ...ENCODING.encoding, description: "How to encode them (default: phred33)" },
    shift: {
      type: "integer",
      value: "N",
      min: -93,
      max: 93,
      description: "Add N to the code of every quality character instead",
    },
    barePlus: { type: "boolean", description: "Drop any text after the + of FASTQ" },
    noHeader: { type: "boolean", description: "Leave the row of column names out of TSV" },
    ...REWRITING,
    lineWidth: {
      ...REWRITING.lineWidth,
      description: "Wrap at N characters, or with 0 unwrap (default: FASTA as it came, QUAL 60)",
    },
  },
  examples: [
    {
      command: "seqs convert examples/reads.fq.gz -o reads.fa.gz",
      description: "Drop the qualities",
    },
    {
      command: "seqs convert --to fasta -w 0 examples/genome.fa",
      description: "Put each sequence on one line",
    },
    {
      command: "seqs convert --to fastq --to-encoding phred64 examples/reads.fq.gz",
      description: "Write qualities for an old program",
    },
    { command: "seqs convert --to jsonl examples/reads.fq.gz", description: "One object a read" },
  ],
  async run({ options, args, given }) {
    const to = options.to ?? formatOfName(options.output);
    if (to === undefined) {
      throw new UsageError("Missing option --to: give it, or an output such as -o reads.fa");
    }
    const { qual, fromEncoding, toEncoding, shift } = options;
    for (const [option, targets] of Object.entries(TARGETS)) {
      if (!given.has(option as keyof typeof TARGETS) || targets.includes(to)) continue;
      throw new UsageError(`Cannot use ${flagOf(option)} with --to ${to}`);
    }
    if (qual !== undefined && options.in1 !== undefined) {
      throw new UsageError("Cannot use --qual with -1 and -2: convert each file by itself");
    }
    const job = recordJob(options, args, { sideInputs: [qual] });
    if (to === "fasta") return await rewrite(job, toFasta);

    // Each target loads only what it uses, which keeps start-up short.
    const { TO_FASTQ_OPTIONS, toFastq } = await import("../../fastx/to_fastq.ts");
    const scores = qual === undefined
      ? undefined
      : (await import("../../fasta/read_qual.ts")).readQual(...job.openSide(qual));
    const settings = { ...pickKnown(job.options, TO_FASTQ_OPTIONS), qual: scores };
    const change = (records: SequenceReader<FastxRecord>): ReturnType<typeof toFastq> =>
      asUsage(() => toFastq(records, settings));
    if (to === "fastq") return await rewrite(job, change);

    const records = await readInputs(job);
    job.yieldTerminal();
    if (to === "qual") {
      const { writeQual } = await import("../../fasta/write_qual.ts");
      await job.run(() => writeQual(job.output, change(records), job.options));
    } else {
      const { writeColumns } = await import("../../fastx/write_columns.ts");
      const asTheyAre = (qual ?? fromEncoding ?? toEncoding ?? shift) === undefined;
      const rows = asTheyAre ? records : change(records);
      await job.run(() =>
        writeColumns(job.output, rows, { ...job.options, format: to, omitHeader: options.noHeader })
      );
    }
    job.noteSkipped(records.skipped);
  },
});
