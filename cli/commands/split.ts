import { withoutCompression } from "../../compress/codec.ts";
import { chop } from "../../fastx/chop.ts";
import { toReader } from "../../fastx/operation.ts";
import type { FastxRecord } from "../../fastx/record.ts";
import { Splitter } from "../../fastx/split.ts";
import type { SplitPart } from "../../fastx/split_options.ts";
import { writeLines } from "../../io/lines.ts";
import type { SequenceReader } from "../../io/reader.ts";
import type { OptionValues } from "../_declaration.ts";
import { FILES, REWRITING } from "../_options.ts";
import { formatOfName, gzipIfCompressed, isFolderName, watchFormat } from "../_output_format.ts";
import { watchForMates } from "../_parted_mates.ts";
import { checkPlaces, isStandardInput, regularFile, toDestination } from "../_places.ts";
import { readInputs, recordJob, rewrite } from "../_rewrite.ts";
import { aligned, type Row, tabSeparated } from "../../table/text.ts";
import { asUsage, flagOf, forShell } from "../_wording.ts";
import { type Command, defineCommand, UsageError } from "../command.ts";

const COUNT = { type: "integer", value: "N", min: 1 } as const;

const OPTIONS = {
  parts: { ...COUNT, short: "n", max: 1_000_000, description: "Make N parts of even size" },
  evenBy: {
    type: "string",
    choices: ["records", "bases"],
    description: "What -n evens out (default: bases for FASTA, records for FASTQ)",
  },
  records: { ...COUNT, description: "Start a new part after N records, or pairs" },
  bases: { ...COUNT, description: "Start a new part once one has N bases or more" },
  each: { type: "boolean", description: "Make a file of each record, named for its ID" },
  size: { ...COUNT, short: "k", description: "Cut the records into pieces of N bases first" },
  overlap: { ...COUNT, min: 0, description: "Let each piece share N bases with the one before" },
  dropShort: { type: "boolean", description: "Leave out pieces that are shorter than -k" },
  tsv: { type: "boolean", description: "List the parts with tabs between the columns" },
  json: { type: "boolean", description: "List the parts as JSON" },
  ...REWRITING,
  output: {
    ...REWRITING.output,
    value: "PATH",
    description: "A folder (default: NAME.split), or a pattern such as out/{part}_{read}.fq.gz",
  },
  output2: { ...REWRITING.output2, value: "PATH", description: "A pattern for second mates" },
} as const;

type Options = OptionValues<typeof OPTIONS>;
type Reader = SequenceReader<FastxRecord>;

export const command: Command = defineCommand({
  name: "split",
  summary: "Spread records over several files, or cut them into pieces",
  description: "The parts are listed on standard output. Files in a folder are compressed if the " +
    "name of the input ends in .gz. With -k alone, the pieces go to standard output or -o FILE.",
  arguments: FILES,
  options: OPTIONS,
  examples: [
    {
      command: "seqs split -n 4 -1 examples/pairs_1.fq.gz -2 examples/pairs_2.fq.gz -o parts",
      description: "Four pairs of files",
    },
    {
      command: "seqs split --each examples/genome.fa -o 'contigs/{id}.fa'",
      description: "A file for each contig",
    },
    {
      command: "seqs split -k 1000 --overlap 200 examples/genome.fa -o pieces.fa",
      description: "Overlapping pieces, in one file",
    },
  ],
  async run({ options, args, given }) {
    const { size, overlap, dropShort } = options;
    const ways = (["parts", "records", "bases", "each"] as const).filter((way) => given.has(way));
    if (ways.length > 1 || (ways.length === 0 && size === undefined)) {
      throw new UsageError("Give one of -n, --records, --bases and --each, or -k, or both");
    }
    const idle = [
      ...size === undefined ? ["overlap", "dropShort"] as const : [],
      ...ways.length === 0 ? ["evenBy", "tsv", "json"] as const : [],
    ].find((option) => given.has(option));
    if (idle) throw new UsageError(`Cannot use ${flagOf(idle)} without ${size ? "-n" : "-k"}`);
    if (options.tsv && options.json) throw new UsageError("Cannot write both --tsv and --json");
    const cut = (records: Reader): Reader =>
      size ? chop(records, { size, overlap, partial: !dropShort }) : records;
    if (ways.length > 0) return await spread(options, args, cut);
    if (/\{\w+(:\d+)?\}|\/$/.test(options.output ?? "")) {
      throw new UsageError(
        "A folder or pattern in -o needs -n, --records, --bases or --each beside -k",
      );
    }
    await rewrite(recordJob(options, args), cut);
  },
});

async function spread(
  options: Options,
  args: string[],
  cut: (records: Reader) => Reader,
): Promise<void> {
  const job = recordJob(options, args);
  const output = patternsOf(options, job.inputs[0]!);
  const records = await readInputs(job);
  const format = options.format ?? (formatOfName(job.inputs[0]) === "fastq" ? "fastq" : "fasta");
  const splitter = asUsage(() =>
    new Splitter(
      { ...job.options, output, format },
      records.mates,
      (path) => checkPlaces(job.inputs, [path, undefined]),
    )
  );
  const pieces = watchFormat(asUsage(() => cut(watchForMates(records, job))), job, output);
  const parts = await job.run(() => splitter.run(toReader(pieces)));
  job.noteSkipped(records.skipped);
  const stale = !options.each &&
    splitter.paths.of(parts.length + 1, splitter.format).find(regularFile);
  if (stale) {
    job.note(forShell(`warning: ${stale} was there before, and is not one of these parts`));
  }
  await writeLines(toDestination(undefined), listing(parts, options));
}

function patternsOf(options: Options, input: string): string[] {
  const { in1, interleaved, each, output2 } = options;
  const name = isStandardInput(input) ? "stdin" : input.replace(/^.*[/\\]|[?#].*|[{}]/g, "");
  const stem = withoutCompression(name).replace(/\.\w+$/, "")
    .replace(in1 === undefined ? "" : /[._]R?1(?=(_001)?$)/, "") || "records";
  const { output = `${stem}.split` } = options;
  if (output === "-") throw new UsageError("Cannot write parts to standard output: name a folder");
  if (output2 !== undefined) return [output, output2];
  const apart = in1 !== undefined && !interleaved;
  if (isFolderName(output)) {
    const file = `${each ? "{id}" : `${stem}.part_{part}`}${apart ? "_{read}" : ""}.{ext}`;
    return [`${output.replace(/\/+$/, "")}/${file}${gzipIfCompressed(name)}`];
  }
  if (apart && !output.includes("{read}")) {
    throw new UsageError("Pairs need {read} in -o, or -O beside it, or --interleaved");
  }
  return [output];
}

function listing(parts: SplitPart[], { json, tsv }: Options): string[] {
  if (json) return [JSON.stringify(parts)];
  const rows = parts.map(({ paths, records, bases }): Row => [
    paths.join(","),
    { figure: records },
    { figure: bases },
  ]);
  return (tsv ? tabSeparated : aligned)(["file", "records", "bases"], rows);
}
