import { filter, FILTER_OPTIONS } from "../../fastx/filter.ts";
import { readIds } from "../../fastx/read_ids.ts";
import { pickKnown } from "../../internal/known_options.ts";
import { ENCODING, FILES, REWRITING } from "../_options.ts";
import { watchForMates } from "../_parted_mates.ts";
import { recordJob, rewrite } from "../_rewrite.ts";
import { asUsage } from "../_wording.ts";
import { type Command, defineCommand, UsageError } from "../command.ts";

const LENGTH = { type: "integer", value: "N", min: 0 } as const;
const SCORE = { type: "number", value: "Q", min: 0, max: 93 } as const;
const GC = { type: "number", value: "GC", min: 0, max: 100 } as const;

export const command: Command = defineCommand({
  name: "filter",
  summary: "Keep the records that meet all the given conditions",
  arguments: FILES,
  options: {
    minLength: { ...LENGTH, description: "The least length" },
    maxLength: { ...LENGTH, description: "The greatest length" },
    minQuality: { ...SCORE, description: "The least mean quality, taken over error probabilities" },
    arithmetic: { type: "boolean", description: "Take the plain mean of the scores instead" },
    minBaseQuality: { ...SCORE, description: "The least quality of every base" },
    minGc: { ...GC, description: "The least GC: a share up to 1, or above that a percentage" },
    maxGc: { ...GC, description: "The greatest GC, likewise" },
    maxN: {
      type: "number",
      value: "N",
      min: 0,
      description: "The most Ns: a count, or below 1 a share",
    },
    casavaPass: { type: "boolean", description: "Drop reads that Casava marked :Y:" },
    ids: { type: "path", value: "FILE", description: "Keep the IDs listed here, one a line" },
    name: {
      type: "string",
      value: "REGEX",
      description: "Keep records whose ID or whole header matches",
    },
    motif: {
      type: "string",
      value: "SEQ",
      multiple: true,
      description: "Keep records with this IUPAC motif on either strand",
    },
    forward: { type: "boolean", description: "Look for motifs on the given strand only" },
    literal: {
      type: "boolean",
      description: "Take a motif's letters as themselves, on the given strand",
    },
    invert: {
      type: "boolean",
      short: "v",
      description: "Keep just the records that would be dropped",
    },
    ...ENCODING,
    ...REWRITING,
  },
  examples: [
    {
      command: "seqs filter --min-quality 30 --min-length 100 examples/reads.fq.gz -o good.fq.gz",
      description: "Good, long reads",
    },
    {
      command: "seqs filter --motif GAATTC --invert examples/reads.fq.gz",
      description: "Reads with no EcoRI site",
    },
  ],
  async run({ options, args }) {
    if ((share(options.minGc) ?? 0) > (share(options.maxGc) ?? 1)) {
      throw new UsageError(
        `Cannot use --min-gc ${options.minGc} with --max-gc ${options.maxGc}: the least is above ` +
          "the greatest. A number up to 1 is a share, so 1 is 100%",
      );
    }
    const job = recordJob(options, args, { sideInputs: [options.ids] });
    const conditions = {
      ...pickKnown(job.options, FILTER_OPTIONS),
      minGc: share(options.minGc),
      maxGc: share(options.maxGc),
      motif: options.motif.length > 0 ? options.motif : undefined,
      bothStrands: !options.forward,
      name: options.name === undefined ? undefined : asUsage(() => new RegExp(options.name!)),
      ids: options.ids === undefined ? undefined : await readIds(...job.openSide(options.ids)),
    };
    await rewrite(job, (records) => filter(watchForMates(records, job), conditions));
  },
});

/** Moves the point rather than dividing: 33.3 / 100 falls short of the share of 333 in 1000. */
function share(value: number | undefined): number | undefined {
  return value !== undefined && value > 1 ? Number(`${value}e-2`) : value;
}
