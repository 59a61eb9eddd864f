import { extensionOf } from "../../compress/codec.ts";
import { toArray } from "../../internal/gather.ts";
import { readLines, writeLines } from "../../io/lines.ts";
import { mergeFiles, parseResults, type SavedResult } from "../../stats/merge_files.ts";
import { aligned, tabSeparated } from "../../table/text.ts";
import { Job } from "../_job.ts";
import { COMMON } from "../_options.ts";
import { QC_OUTPUT, qcForm, qcLines } from "../_qc_output.ts";
import { STATS_COLUMNS, statsRow } from "../_stats_table.ts";
import { type Command, defineCommand, UsageError } from "../command.ts";

export const command: Command = defineCommand({
  name: "merge-stats",
  summary: "Join the --json outputs of stats or qc: shards into files, and files into one report",
  description: "The shards of a file give exactly the result of reading it whole. " +
    "One that is missing, repeated or of another file is an error.",
  arguments: {
    name: "JSON",
    description: "Files or http(s) URLs, in any order. With none, or -, standard input",
  },
  options: {
    ...COMMON,
    ...QC_OUTPUT,
    output: {
      ...QC_OUTPUT.output,
      description: "Write here: by the name's end .html, .json, .tsv or .txt",
    },
    tsv: {
      type: "boolean",
      short: "T",
      description: "Write tab-separated columns, those of `seqs stats --tsv`",
    },
    name: { type: "string", value: "TEXT", description: "What to call the file, if there is one" },
    paired: { type: "boolean", description: "The files are first and second mates in turn" },
  },
  examples: [
    {
      command: "seqs qc --json examples/reads.fq.gz | seqs merge-stats -o report.html",
      description: "A report from saved results",
    },
    {
      command: "for i in 1 2 3; do seqs stats --json --shard $i/3 examples/genome.fa; done | " +
        "seqs merge-stats --tsv",
      description: "Three shards, which could have run on three machines",
    },
  ],
  async run({ options, args }) {
    const extension = extensionOf(options.output);
    const isChosen = options.json || options.html;
    const isTsv = options.tsv || (!isChosen && extension === "tsv");
    if (
      isTsv && (isChosen || ["html", "json"].includes(extension) || options.title !== undefined)
    ) {
      throw new UsageError("Cannot write --tsv as JSON or HTML: choose one form");
    }
    const form = isTsv ? "tsv" : qcForm(options);
    const job = new Job(options, { inputs: args });
    // Lines are asked for once the output is open, so a wrong -o fails before any reading.
    async function* lines(): AsyncGenerator<string> {
      const results = mergeFiles(await job.run(() => loadInputs(job)));
      if (options.name !== undefined) {
        if (results.length > 1) {
          throw new Error(`Cannot give one --name to ${results.length} files`);
        }
        results[0]!.file = options.name;
      }
      const checks = results.filter((result) => result.kind === "seqs-qc");
      if (form === "json") yield JSON.stringify(results);
      else if (form !== "tsv" && checks.length === results.length) {
        yield* await qcLines(checks, options);
      } else if (options.html || extension === "html" || options.title !== undefined) {
        throw new Error("Cannot make a report from the JSON of `stats`: it needs that of `qc`");
      } else {
        const rows = results.map((result) =>
          statsRow(result.file ?? "-", result.kind === "seqs-qc" ? result.summary : result)
        );
        yield* (form === "tsv" ? tabSeparated : aligned)(STATS_COLUMNS, rows);
      }
    }
    await writeLines(job.output, lines(), job.options);
  },
});

async function loadInputs(job: Job): Promise<SavedResult[]> {
  const results: SavedResult[][] = [];
  for (const input of job.inputs) {
    const [source, options] = job.open(input);
    const lines = await toArray(readLines(source, { ...options, maxRecordBytes: 2 ** 28 }));
    // Outputs that were joined stand one on a line, and one that was indented takes many.
    const isJoined = /^[[{].*[\]}]$/.test(lines[0] ?? "");
    const texts = isJoined ? lines.filter((line) => line.trim()) : [lines.join("\n")];
    for (const text of texts) results.push(parseResults(text, options.name ?? input));
  }
  return results.flat();
}
