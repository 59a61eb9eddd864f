import { edit, type EditOptions } from "../../fastx/edit.ts";
import { FILES, REWRITING } from "../_options.ts";
import { recordJob, rewrite } from "../_rewrite.ts";
import { asUsage, flagOf } from "../_wording.ts";
import { type Command, defineCommand, UsageError } from "../command.ts";

const EDITS = {
  upper: { type: "boolean", description: "Put the letters in upper case" },
  lower: { type: "boolean", description: "Put the letters in lower case" },
  dna: { type: "boolean", description: "Write T for U" },
  rna: { type: "boolean", description: "Write U for T" },
  removeGaps: { type: "boolean", description: "Remove - and ." },
  gapLetters: { type: "string", value: "CHARS", description: "Remove these as gaps instead" },
  removeStops: { type: "boolean", description: "Remove every *" },
  removeTrailingStops: { type: "boolean", description: "Remove each * at the end of a record" },
  pattern: { type: "string", value: "REGEX", description: "Replace each match in the headers" },
  replacement: {
    type: "string",
    value: "TEXT",
    description: "What --pattern becomes, with $1 for a group and {n} for the record's number",
  },
  rename: {
    type: "string",
    value: "TEXT",
    description: "The new ID, with {id}, {description}, {n}, {n:DIGITS} or {mate} in it",
  },
  dropDescription: { type: "boolean", description: "Cut each header after its ID" },
} as const;

const OPPOSITES = [["upper", "lower"], ["dna", "rna"], [
  "removeStops",
  "removeTrailingStops",
]] as const;

export const command: Command = defineCommand({
  name: "edit",
  summary: "Change the letters, names or line width of records",
  description: "Headers change in the order --pattern, --rename, --drop-description.",
  arguments: FILES,
  options: { ...EDITS, ...REWRITING },
  examples: [
    {
      command: "seqs edit --upper --drop-description -w 80 examples/genome.fa -o tidy.fa",
      description: "Upper case, bare IDs and lines of 80",
    },
    { command: "seqs edit --rename 'contig_{n:3}' examples/genome.fa", description: "Number them" },
    {
      command: "seqs edit --pattern '^chr' --replacement '' examples/genome.fa",
      description: "Turn chr1 into 1",
    },
  ],
  async run({ options, args }) {
    for (const [a, b] of OPPOSITES) {
      if (!options[a] || !options[b]) continue;
      throw new UsageError(`Cannot use both ${flagOf(a)} and ${flagOf(b)}`);
    }
    const { pattern, replacement, rename, dropDescription } = options;
    const job = recordJob(options, args);
    const edits: EditOptions = {
      onWarning: job.options.onWarning,
      removeGaps: options.gapLetters ?? options.removeGaps,
      removeStops: options.removeTrailingStops ? "trailing" : options.removeStops,
      to: options.dna ? "dna" : options.rna ? "rna" : undefined,
      letterCase: options.upper ? "upper" : options.lower ? "lower" : undefined,
      pattern: pattern === undefined ? undefined : asUsage(() => new RegExp(pattern, "g")),
      replacement,
      rename,
      dropDescription,
    };
    await rewrite(job, (records) => edit(records, edits));
  },
});
