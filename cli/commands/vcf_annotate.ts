import { withoutCompression } from "../../compress/codec.ts";
import { toArray } from "../../internal/gather.ts";
import { pickKnown } from "../../internal/known_options.ts";
import { readLines } from "../../io/lines.ts";
import { ANNOTATE_OPTIONS, annotateVcf } from "../../vcf/annotate.ts";
import { VcfHeader } from "../../vcf/header.ts";
import { readVcf } from "../../vcf/read.ts";
import { writeVcf } from "../../vcf/write.ts";
import { bedAnnotations } from "../_bed_annotations.ts";
import { Job } from "../_job.ts";
import { readVariants } from "../_vcf_inputs.ts";
import { VCF_FILES, VCF_WRITING } from "../_vcf_options.ts";
import { asUsage } from "../_wording.ts";
import { type Command, defineCommand, UsageError } from "../command.ts";

export const command: Command = defineCommand({
  name: "annotate",
  summary: "Copy annotations from other variants or from BED, or remove them",
  description: "From variants, -c takes ID, QUAL, FILTER, INFO, keys of INFO and NEW:=OLD. " +
    "From BED it names the key for each column from the fourth on, with - for one to skip. " +
    "With + in front, a name fills only what is missing.",
  arguments: VCF_FILES,
  options: {
    annotations: {
      type: "path",
      short: "a",
      value: "FILE",
      description: "Copy from this file: sorted VCF or BCF, or BED if it is named so",
    },
    bed: { type: "boolean", description: "The annotations are BED, whatever their name" },
    columns: { type: "string", short: "c", value: "LIST", description: "What to copy" },
    markSites: {
      type: "string",
      short: "m",
      value: "KEY",
      description: "Set this flag on the sites that have a match",
    },
    headerLines: {
      type: "path",
      value: "FILE",
      description: "Declare keys by this file's ##INFO, ##FORMAT and ##FILTER lines",
    },
    remove: {
      type: "string",
      short: "x",
      value: "LIST",
      description: "First remove ID, QUAL, FILTER, INFO, FORMAT, or such as INFO/DP",
    },
    ...VCF_WRITING,
  },
  examples: [
    {
      command: "seqs vcf annotate -a examples/targets.bed -c TARGET examples/variants.vcf.gz",
      description: "The names of the regions that each site is in",
    },
    { command: "seqs vcf annotate -x ID,INFO/DP,FORMAT examples/variants.vcf.gz -o bare.vcf.gz" },
  ],
  async run({ options, args }) {
    const { annotations, headerLines } = options;
    const [columns, mark] = [options.columns?.split(","), options.markSites?.replace(/^\+/, "")];
    if (
      Boolean(annotations) !== Boolean(columns ?? mark) ||
      !(annotations ?? options.remove ?? headerLines)
    ) {
      throw new UsageError("Give -a with -c or -m, or give -x or --header-lines");
    }
    if (mark?.startsWith("-")) throw new UsageError("Give -m a key for the sites that do match");
    const job = new Job(options, { inputs: args, sideInputs: [annotations, headerLines] });
    job.willWrite("variants");
    await job.run(async () => {
      const lines = headerLines ? await toArray(readLines(...job.openSide(headerLines))) : [];
      const { infoFields, formatFields, filters } = new VcfHeader(lines.join("\n"));
      const declared = infoFields.length + formatFields.length + filters.length;
      if (headerLines && declared === 0) {
        throw new UsageError("The file of --header-lines has no ##INFO, ##FORMAT or ##FILTER line");
      }
      if (
        lines.filter((line) => line.trim()).length > declared
      ) {
        job.note(
          "warning: only the ##INFO, ##FORMAT and ##FILTER lines of --header-lines are used",
        );
      }
      const source = !annotations
        ? {}
        : options.bed || /\.bed(graph)?$/i.test(withoutCompression(annotations))
        ? bedAnnotations(job.openSide(annotations), columns)
        : { variants: readVcf(...job.openSide(annotations)), columns };
      const input = await readVariants(job);
      const annotated = asUsage(() =>
        annotateVcf(input, {
          ...pickKnown(job.options, ANNOTATE_OPTIONS),
          ...{ columns: undefined, ...source, mark, infoFields, formatFields, filters },
          remove: options.remove?.split(","),
          names: [job.names.join(", "), annotations === "-" ? "stdin" : annotations!],
        })
      );
      job.yieldTerminal();
      await writeVcf(job.output, annotated, { ...job.options, format: options.to });
    });
  },
});
