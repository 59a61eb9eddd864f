import { ReadStructure } from "../../fastq/read_structure.ts";
import { type DemultiplexCounts, Demultiplexer } from "../../fastx/demultiplex.ts";
import { interleave } from "../../fastx/interleave.ts";
import { mateChecker } from "../../fastx/mate_check.ts";
import { operation, toReader } from "../../fastx/operation.ts";
import { readFastx } from "../../fastx/read.ts";
import { readBarcodes } from "../../fastx/read_barcodes.ts";
import type { FastxRecord } from "../../fastx/record.ts";
import { writeLines } from "../../io/lines.ts";
import type { SequenceReader } from "../../io/reader.ts";
import type { OptionValues } from "../_declaration.ts";
import type { Job } from "../_job.ts";
import { FILES, REWRITING } from "../_options.ts";
import { gzipIfCompressed, isFolderName, watchFormat } from "../_output_format.ts";
import { checkPlaces, toDestination } from "../_places.ts";
import { readInputs, recordJob } from "../_rewrite.ts";
import { countTemplates, CUTTING, readStructures } from "../_structure_options.ts";
import { aligned, type Row, tabSeparated } from "../../table/text.ts";
import { UsageError } from "../_usage_error.ts";
import { asUsage } from "../_wording.ts";
import { type Command, defineCommand } from "../command.ts";

const OPTIONS = {
  barcodes: {
    type: "path",
    value: "FILE",
    required: true,
    description: "Sample names and barcodes: a sheet, an Illumina sample sheet or FASTA",
  },
  mismatches: {
    type: "integer",
    value: "N",
    min: 0,
    max: 16,
    description: "The most mismatches in each index (default: 1)",
  },
  inline: { type: "boolean", description: "Barcodes, of any lengths, start the reads" },
  index: {
    type: "path",
    value: "FILE",
    multiple: true,
    description: "Index reads. Their structures follow those of the mates (default: +B)",
  },
  ...CUTTING,
  revcompIndex2: { type: "boolean", description: "Reverse-complement the sheet's second indexes" },
  pool: { type: "boolean", description: "Let a sample have several barcodes" },
  unmatchedName: {
    type: "string",
    value: "NAME",
    description: "What to call the reads of no sample (default: unmatched)",
  },
  countOnly: { type: "boolean", description: "Print the counts, and write no reads" },
  tsv: { type: "boolean", description: "Print the counts with tabs between them" },
  json: { type: "boolean", description: "Print the counts as JSON" },
  ...REWRITING,
  output: {
    ...REWRITING.output,
    value: "PATH",
    description: "A folder, or a pattern such as out/{sample}_{read}.fq.gz",
  },
  output2: { ...REWRITING.output2, value: "PATH", description: "A pattern for second mates" },
} as const;

type Options = OptionValues<typeof OPTIONS>;

export const command: Command = defineCommand({
  name: "demux",
  summary: "Write the reads of each sample to its own files, and count them",
  description: "Barcodes are the B segments of --read-structure, or --inline, or the --index " +
    "reads, or else the index in each read's name. Reads that match no sample are written " +
    "unchanged. Files in a folder are compressed if the name of the input ends in .gz.",
  arguments: FILES,
  options: OPTIONS,
  examples: [
    {
      command: "seqs demux --barcodes examples/barcodes.tsv --read-structure 8B6M+T " +
        "-1 examples/pairs_1.fq.gz -2 examples/pairs_2.fq.gz -o samples",
      description: "By the barcode that starts each first mate, moving its UMI to the names",
    },
    {
      command: "seqs demux --barcodes examples/barcodes.tsv examples/pairs_2.fq.gz " +
        "-o 'samples/{sample}.fq'",
      description: "By the index in the names",
    },
  ],
  async run({ options, args }) {
    checkUsage(options, args);
    const mates = options.in1 !== undefined || options.interleaved ? 2 : 1;
    const readStructure = structuresOf(options, mates);
    const sideInputs = [options.barcodes, ...options.index];
    const job = recordJob(options, args, { sideInputs });
    const samples = await readBarcodes(...job.openSide(options.barcodes));
    const reads = mates + options.index.length;
    const output = patternsOf(job, countTemplates(readStructure, reads));
    const demultiplexer = asUsage(() =>
      new Demultiplexer(samples, reads, { ...job.options, readStructure, output })
    );
    for (const format of ["fastq", "fasta"] as const) {
      const paths = demultiplexer.paths(format).flatMap((paths) => [...new Set(paths)]);
      checkPlaces([...job.inputs, ...sideInputs], [...paths, undefined]);
    }
    const records = watchFormat(await readAll(job), job, output ?? []);
    const counts = await job.run(() => demultiplexer.run(toReader(records)));
    job.noteSkipped(records.skipped);
    await writeLines(toDestination(undefined), countLines(counts, options));
  },
});

function checkUsage(options: Options, args: readonly string[]): void {
  const { countOnly, output, output2, index, in1 } = options;
  if (options.tsv && options.json) throw new UsageError("Cannot write both --tsv and --json");
  if (countOnly ? (output ?? output2) !== undefined : output === undefined || output === "-") {
    throw new UsageError("Give either -o, with a folder or a pattern, or --count-only");
  }
  if (index.length > 0 && (args.length > 1 || (options.interleaved && in1 === undefined))) {
    throw new UsageError("--index goes with one file of single reads, or with -1 and -2");
  }
  if (index.length > 0 && options.inline) throw new UsageError("Cannot use --inline with --index");
}

function structuresOf(options: Options, mates: number): ReadStructure[] | undefined {
  const all = readStructures(options.readStructure) ?? [];
  for (let i = 0; options.index.length > 0 && i < mates + options.index.length; i++) {
    all[i] ??= new ReadStructure(i < mates ? "+T" : "+B");
  }
  return all.length > 0 ? all : undefined;
}

function patternsOf(job: Job<Options>, templates: number): string[] | undefined {
  const { output, output2, interleaved, in1 } = job.options;
  if (output === undefined) return;
  if (output2 !== undefined) return [output, output2];
  const apart = templates > 1 && !(interleaved && in1 !== undefined);
  if (isFolderName(output)) {
    const gz = gzipIfCompressed(job.inputs[0]!);
    return [`${output.replace(/\/+$/, "")}/{sample}${apart ? "_{read}" : ""}.{ext}${gz}`];
  }
  if (templates > 1 && !interleaved && !output.includes("{read}")) {
    throw new UsageError("Pairs need {read} in -o, or -O beside it, or --interleaved");
  }
  return [output];
}

async function readAll(job: Job<Options>): Promise<SequenceReader<FastxRecord>> {
  const { index, onWarning, ignoreNames } = job.options;
  if (index.length === 0) return await readInputs(job);
  const opened = [
    ...job.inputs.map((name) => job.open(name)),
    ...index.map((name) => job.openSide(name)),
  ];
  const reads = asUsage(() =>
    interleave(opened.map((args) => readFastx(...args)), {
      ignoreNames,
      // The first index read rightly calls itself 1, as the first mate does.
      onWarning: (warning) => warning.code === "same-mate" || onWarning(warning),
    })
  );
  if (job.inputs.length === 1) return reads;
  // Among three reads or more, only the command knows that the first two are the mates.
  const check = mateChecker(job.options, 2);
  return operation(reads, async function* (batches) {
    for await (const batch of batches) {
      check(batch, 0, batch, 1);
      yield batch;
    }
  });
}

function countLines(counts: DemultiplexCounts, options: Options): string[] {
  if (options.json) return [JSON.stringify(counts)];
  const name = options.unmatchedName ?? "unmatched";
  const rows = [...counts.samples, { name, barcodes: ["-"], reads: counts.unmatched, exact: 0 }]
    .map(({ name, barcodes, reads, exact }): Row => [
      name,
      barcodes.join(","),
      { figure: reads },
      { figure: exact },
      { figure: (100 * reads / (counts.total || 1)).toFixed(2) },
    ]);
  const header = ["sample", "barcode", "reads", "exact", "reads(%)"];
  return (options.tsv ? tabSeparated : aligned)(header, rows);
}
