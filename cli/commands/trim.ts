import { trim } from "../../fastx/trim.ts";
import {
  TRIM_OPTIONS,
  type TrimCount,
  type TrimOptions,
  type TrimStep,
  type TrimSummary,
} from "../../fastx/trim_options.ts";
import { grouped, plural } from "../../internal/errors.ts";
import { pickKnown } from "../../internal/known_options.ts";
import { ENCODING, FILES, REWRITING } from "../_options.ts";
import { watchForMates } from "../_parted_mates.ts";
import { recordJob, rewrite } from "../_rewrite.ts";
import { UsageError } from "../_usage_error.ts";
import { type Command, defineCommand } from "../command.ts";

const BASES = { type: "integer", value: "N", min: 0 } as const;
const SIZE = { ...BASES, min: 1 } as const;
const SCORE = { type: "integer", value: "Q", min: 0, max: 93 } as const;
const ADAPTER = { type: "string", value: "SEQ", multiple: true } as const;

const STEPS = {
  range: {
    type: "string",
    value: "FROM-TO",
    description: "Keep these positions, 1-based and inclusive. From the end: --range=-20:-1",
  },
  cutStart: { ...BASES, description: "Cut N bases from the 5' end" },
  cutEnd: { ...BASES, description: "Cut N bases from the 3' end" },
  cutStart2: { ...BASES, description: "Another --cut-start for second mates" },
  cutEnd2: { ...BASES, description: "Another --cut-end for second mates" },
  quality: { ...SCORE, short: "q", description: "Cut a 3' end below this score, by the BWA rule" },
  startQuality: { ...SCORE, description: "Cut the 5' end likewise" },
  windowQuality: { ...SCORE, description: "Cut from the first window with a mean below this" },
  windowSize: { ...SIZE, description: "The bases in that window (default: 4)" },
  polyG: { type: "boolean", description: "Cut a tail of Gs" },
  adapter: { ...ADAPTER, short: "a", description: "Cut this 3' adapter and all that follows it" },
  adapter2: { ...ADAPTER, short: "A", description: "Another --adapter for second mates, or none" },
  mismatchRate: {
    type: "number",
    value: "SHARE",
    min: 0,
    max: 0.5,
    description: "The greatest share of mismatches in an adapter (default: 0.1)",
  },
  minOverlap: { ...SIZE, description: "The fewest adapter bases at a read's end (default: 3)" },
  polyA: { type: "boolean", description: "Cut a tail of As, and from second mates a head of Ts" },
  minTail: { ...SIZE, description: "The shortest tail to cut (default: 10 Gs or 3 As)" },
  length: { ...BASES, description: "Cut the 3' end to leave at most N bases" },
  ns: { type: "boolean", description: "Cut Ns from both ends" },
  minLength: { ...BASES, description: "Drop records that end up shorter, with their mates" },
} as const;

const LABELS: Record<TrimStep, string> = {
  range: "range",
  cut: "fixed ends",
  quality: "quality",
  window: "window",
  polyG: "poly-G",
  adapter: "adapter",
  polyA: "poly-A",
  length: "length",
  ns: "Ns",
  minLength: "too short",
};

export const command: Command = defineCommand({
  name: "trim",
  summary: "Cut ends by position, quality, adapter or tail",
  description: "Steps run in the order listed below, whatever their order on the command line.",
  arguments: FILES,
  options: { ...STEPS, ...ENCODING, ...REWRITING },
  examples: [
    {
      command: "seqs trim -q 20 -a AGATCGGAAGAGC --min-length 30 examples/reads.fq.gz -o cut.fq.gz",
      description: "Poor ends and Illumina adapters",
    },
    {
      command: "seqs trim --poly-g --ns -1 examples/pairs_1.fq.gz -2 examples/pairs_2.fq.gz " +
        "-o cut_1.fq.gz -O cut_2.fq.gz",
      description: "Tails of Gs and Ns, in pairs",
    },
    {
      command: "seqs trim --range 101-200 examples/genome.fa",
      description: "The second hundred bases of each record",
    },
  ],
  async run({ options, args }) {
    const values = Object.keys(STEPS).flatMap((key) => options[key as keyof typeof STEPS] ?? []);
    if (values.every((value) => value === false)) {
      throw new UsageError("Nothing to trim: give a step, such as --quality 20 or --adapter SEQ");
    }
    const job = recordJob(options, args);
    let lines: string[] = [];
    const steps: TrimOptions = {
      ...pickKnown(job.options, TRIM_OPTIONS),
      range: options.range === undefined ? undefined : parseRange(options.range),
      adapter: options.adapter.length > 0 ? options.adapter : undefined,
      adapter2: options.adapter2.length > 0
        ? options.adapter2.filter((text) => text !== "none")
        : undefined,
      onSummary: (summary) => lines = describe(summary),
    };
    await rewrite(
      job,
      (records) => trim(options.minLength ? watchForMates(records, job) : records, steps),
    );
    for (const line of lines) job.note(line);
  },
});

/** From 1-based and inclusive, where -1 is the last base, to the bounds of `slice`. */
function parseRange(text: string): TrimOptions["range"] {
  const match = /^(-?[1-9]\d*)[-:](-?[1-9]\d*)?$/.exec(text.replace(/,(?=\d{3}\b)/g, ""));
  if (!match) {
    throw new UsageError(
      `Cannot use --range: got ${JSON.stringify(text)}, expected FROM-TO, counted from 1`,
    );
  }
  const [from, to] = [Number(match[1]), Number(match[2] ?? -1)];
  return { start: from > 0 ? from - 1 : from, end: to > 0 ? to : to + 1 || Infinity };
}

function describe({ input, output, steps }: TrimSummary): string[] {
  const part = (key: keyof TrimCount, noun: string): string => {
    // Rounded down, so that 100% means all.
    const share = input[key] ? ` (${Math.floor(output[key] * 1000 / input[key]) / 10}%)` : "";
    return `${grouped(output[key])} of ${plural(input[key], noun)}${share}`;
  };
  return [
    ...Object.entries(steps).map(([step, { records, bases }]) =>
      `${LABELS[step as TrimStep]}: ${step === "minLength" ? "dropped" : "cut"} ` +
      `${plural(bases, "base")} in ${plural(records, "record")}`
    ),
    `kept ${part("records", "record")} and ${part("bases", "base")}`,
  ];
}
