import { EXTRACT_UMIS_OPTIONS, extractUmis } from "../../fastx/extract_umis.ts";
import { pickKnown } from "../../internal/known_options.ts";
import { FILES, REWRITING } from "../_options.ts";
import { recordJob, rewrite } from "../_rewrite.ts";
import { countTemplates, CUTTING, readStructures } from "../_structure_options.ts";
import { UsageError } from "../_usage_error.ts";
import { type Command, defineCommand } from "../command.ts";

export const command: Command = defineCommand({
  name: "umi",
  summary: "Move UMIs from the bases to the names, or check those in the names",
  description: "In a read structure, M is a UMI, C a cell barcode, B a sample barcode, S skipped " +
    "and T template, and + stands for the rest. Each template becomes a read. Without a " +
    "structure, every ID must end in a UMI already.",
  arguments: FILES,
  options: {
    ...CUTTING,
    missing: {
      type: "string",
      choices: ["refuse", "drop", "keep"],
      description: "What to do with a read that is too short or has no UMI (default: refuse)",
    },
    strict: { type: "boolean", description: "Demand Illumina IDs, with the UMI as eighth field" },
    strip: { type: "boolean", description: "Remove the UMI from the ID it was found in" },
    ...REWRITING,
  },
  examples: [
    {
      command: "seqs umi --read-structure 8S6M+T -1 examples/pairs_1.fq.gz " +
        "-2 examples/pairs_2.fq.gz -o umi_1.fq.gz -O umi_2.fq.gz",
      description: "Name both mates after the UMI in the first",
    },
    {
      command: "seqs umi --read-structure 8B6M+T --tag examples/pairs_1.fq.gz",
      description: "As SAM tags",
    },
  ],
  async run({ options, args }) {
    const readStructure = readStructures(options.readStructure);
    const { in1, interleaved, output, output2 } = options;
    const mates = in1 !== undefined || interleaved ? 2 : 1;
    const templates = countTemplates(readStructure, mates);
    if (output2 !== undefined && mates === 2 && templates !== 2) {
      throw new UsageError(`-O is for second mates, but the number of templates is ${templates}`);
    }
    // A mate that is all UMI leaves single reads, which need no -O.
    const single = templates === 1 && in1 !== undefined && output !== undefined;
    const job = recordJob({ ...options, interleaved: interleaved || single }, args);
    const settings = { ...pickKnown(job.options, EXTRACT_UMIS_OPTIONS), readStructure };
    await rewrite(job, (records) => extractUmis(records, settings));
  },
});
