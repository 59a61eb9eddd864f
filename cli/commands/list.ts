import type { Column } from "../../fastx/column.ts";
import { checkColumnOptions, writeColumns } from "../../fastx/write_columns.ts";
import { columnFormat } from "../../table/column_format.ts";
import { ENCODING, FILES, LEVEL, PAIRED_INPUT, READING } from "../_options.ts";
import { readInputs, recordJob } from "../_rewrite.ts";
import { asUsage } from "../_wording.ts";
import { type Command, defineCommand } from "../command.ts";

export const command: Command = defineCommand({
  name: "list",
  summary: "Print chosen columns for each record",
  description: `The columns are:

  Text     id description header sequence quality file
  Bases    length gc at count:LETTERS share:LETTERS
  Quality  meanQuality expectedErrors q20 q30
           minScore maxScore meanScore medianScore scoreVariance
  Name     instrument run flowCell lane tile surface swath tileNumber
           x y umi mate filtered control index field:KEY

Shares run from 0 to 1. meanQuality is taken over error probabilities, and meanScore is the plain mean.`,
  arguments: FILES,
  options: {
    columns: {
      type: "string",
      short: "c",
      value: "NAMES",
      multiple: true,
      description: "The columns, with commas between them (default: id,length,gc)",
    },
    to: {
      type: "string",
      choices: ["tsv", "csv", "jsonl"],
      description: "The format to write (default: by the output's extension, or else tsv)",
    },
    noHeader: { type: "boolean", description: "Leave out the row of column names" },
    ...ENCODING,
    ...PAIRED_INPUT,
    ...READING,
    ...LEVEL,
  },
  examples: [
    { command: "seqs list examples/genome.fa", description: "The length and GC of each contig" },
    {
      command: "seqs list -c id,tile,meanQuality,expectedErrors,count:N examples/reads.fq.gz",
      description: "Figures for each read",
    },
    { command: "seqs list -c id --no-header examples/reads.fq.gz", description: "Just the IDs" },
  ],
  async run({ options, args }) {
    const job = recordJob(options, args);
    const names = options.columns.length > 0 ? options.columns.join(",") : "id,length,gc";
    const table = {
      ...job.options,
      format: asUsage(() => columnFormat(options.to, job.output)),
      omitHeader: options.noHeader,
      columns: names.trim().split(/\s*,\s*/) as Column[],
    };
    asUsage(() => checkColumnOptions(table));
    const records = await readInputs(job);
    job.yieldTerminal();
    await job.run(() => writeColumns(job.output, records, table));
    job.noteSkipped(records.skipped);
  },
});
