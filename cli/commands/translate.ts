import { TO_PROTEIN_OPTIONS, toProtein } from "../../fastx/to_protein.ts";
import { pickKnown } from "../../internal/known_options.ts";
import { NCBI_TABLES } from "../../sequence/genetic_code.ts";
import { type Frame, SIX_FRAMES } from "../../sequence/translator.ts";
import { FILES, REWRITING } from "../_options.ts";
import { recordJob, rewrite } from "../_rewrite.ts";
import { type Command, defineCommand } from "../command.ts";

const TABLES = Object.entries(NCBI_TABLES).map(([id, [name]]) => `${id.padStart(4)}  ${name}`);

export const command: Command = defineCommand({
  name: "translate",
  summary: "Translate DNA or RNA to protein",
  description: "An ambiguous codon gives the amino acid that all its readings share, B, Z or J " +
    `for either of two, or else X. The output is FASTA. NCBI's tables are:\n\n${TABLES.join("\n")}`,
  arguments: FILES,
  options: {
    table: { type: "integer", short: "T", value: "N", default: 1, description: "The genetic code" },
    frame: {
      type: "string",
      short: "f",
      value: "LIST",
      choices: ["1", "2", "3", "-1", "-2", "-3", "6"],
      multiple: true,
      default: ["1"],
      description: "The frames, with commas between. Minus is the other strand, and 6 is all six",
    },
    appendFrame: {
      type: "boolean",
      short: "F",
      description: "Add _frame=N to each ID, as is always done with several frames",
    },
    startAsM: {
      type: "boolean",
      short: "M",
      description: "Write M for a first codon that is a start",
    },
    toStop: { type: "boolean", description: "End each protein before its first stop" },
    trim: { type: "boolean", description: "Drop stops and unknowns from the end of each protein" },
    cds: {
      type: "boolean",
      description:
        "Demand a start, whole codons and one stop, at the end; write M and drop the stop",
    },
    unknown: { type: "string", value: "LETTER", default: "X", description: "For an unknown codon" },
    stop: { type: "string", value: "LETTER", default: "*", description: "For a stop codon" },
    ...REWRITING,
  },
  examples: [
    {
      command: "seqs translate --table 11 --frame 1,2,3 examples/genome.fa",
      description: "The forward frames, in the bacterial code",
    },
    { command: "seqs translate --frame 6 examples/reads.fq.gz", description: "All six frames" },
    {
      command: "seqs translate --frame -1 --to-stop examples/genome.fa",
      description: "The other strand, up to the first stop",
    },
  ],
  run({ options, args }) {
    const named = options.frame.flatMap((word) =>
      word === "6" ? SIX_FRAMES : Number(word) as Frame
    );
    const frames = [...new Set(named)];
    const job = recordJob(options, args);
    const appendFrame = options.appendFrame || undefined;
    const others = pickKnown(job.options, TO_PROTEIN_OPTIONS);
    return rewrite(job, (records) => toProtein(records, { ...others, frames, appendFrame }));
  },
});
