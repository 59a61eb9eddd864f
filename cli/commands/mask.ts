import { mask, MASK_OPTIONS } from "../../fastx/mask.ts";
import { pickKnown } from "../../internal/known_options.ts";
import { ENCODING, FILES, REWRITING } from "../_options.ts";
import { recordJob, rewrite } from "../_rewrite.ts";
import { type Command, defineCommand, UsageError } from "../command.ts";

export const command: Command = defineCommand({
  name: "mask",
  summary: "Cover regions, motifs, lower case or poor bases with N, or with lower case",
  arguments: FILES,
  options: {
    region: {
      type: "string",
      short: "r",
      value: "REGION",
      multiple: true,
      description: "Mask this region, such as chr1:100-200 (1-based, inclusive)",
    },
    bed: { type: "path", value: "FILE", description: "Mask the regions of this BED file" },
    outside: { type: "boolean", description: "Mask all that lies outside the regions instead" },
    allowUnknownContigs: {
      type: "boolean",
      description: "Only warn of regions that name no record",
    },
    lowerCase: { type: "boolean", description: "Mask the letters that are in lower case" },
    motif: {
      type: "string",
      value: "SEQ",
      multiple: true,
      description: "Mask this IUPAC motif on either strand",
    },
    forward: { type: "boolean", description: "Mask motifs on the given strand only" },
    literal: {
      type: "boolean",
      description: "Take a motif's letters as themselves, as in protein",
    },
    minBaseQuality: {
      type: "number",
      short: "q",
      value: "Q",
      min: 0,
      max: 93,
      description: "Mask the bases whose quality is below this",
    },
    soft: { type: "boolean", description: "Mask with lower case" },
    letter: { type: "string", value: "CHAR", description: "Mask with this letter (default: N)" },
    ...ENCODING,
    ...REWRITING,
  },
  examples: [
    {
      command: "seqs mask -r chr1:101-200 --soft examples/genome.fa",
      description: "Put a hundred bases in lower case",
    },
    {
      command: "seqs mask --lower-case examples/genome.fa -o hard.fa",
      description: "Turn a soft mask into a hard one",
    },
    { command: "seqs mask -q 20 examples/reads.fq.gz", description: "Write N for bases below Q20" },
  ],
  async run({ options, args }) {
    const { bed, region, motif, lowerCase, minBaseQuality } = options;
    if ((bed ?? region[0] ?? motif[0] ?? minBaseQuality) === undefined && !lowerCase) {
      throw new UsageError("Give --region, --bed, --motif, --lower-case or --min-base-quality");
    }
    const job = recordJob(options, args, { sideInputs: [bed] });
    const listed = bed === undefined
      ? []
      : await (await import("../_bed_regions.ts")).readBedRegions(...job.openSide(bed));
    if (bed !== undefined && listed.length === 0) job.note("warning: the BED file has no regions");
    await rewrite(job, (records) =>
      mask(records, {
        ...pickKnown(job.options, MASK_OPTIONS),
        regions: (bed ?? region[0]) === undefined ? undefined : [...region, ...listed],
        motif: motif.length > 0 ? motif : undefined,
        bothStrands: !options.forward,
      }));
  },
});
