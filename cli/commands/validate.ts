import { checkValidateOptions, validateFastq } from "../../fastq/validate.ts";
import { writeLines } from "../../io/lines.ts";
import { peekFormat } from "../../io/reread.ts";
import { nameOf, type Source } from "../../io/source.ts";
import type { ValidateOptions, ValidationReport } from "../../io/validation.ts";
import { isClosedPipe } from "../_command_report.ts";
import { Job } from "../_job.ts";
import { withNamedForm } from "../_named_form.ts";
import { COMMON, ENCODING, FILES, PAIRED_INPUT, READING } from "../_options.ts";
import { toSource } from "../_places.ts";
import { type FileReport, reportLines } from "../_validation_text.ts";
import { asUsage, forShell } from "../_wording.ts";
import { type Command, defineCommand, UsageError } from "../command.ts";

type Format = ValidationReport["format"];
type Validator = (source: Source, options: ValidateOptions) => Promise<ValidationReport>;

const forSam = (): Promise<Validator> =>
  import("../../sam/validate.ts").then((module) => module.validateSam);
const forVcf = (): Promise<Validator> =>
  import("../../vcf/validate.ts").then((module) => module.validateVcf);

/** The validator for each format. It is loaded on first need, and gets every flag as an option. */
const VALIDATORS: { [_ in Format | "empty" | "unknown"]?: () => Promise<Validator> } = {
  fasta: () => import("../../fasta/validate.ts").then((module) => module.validateFasta),
  fastq: () => import("../../fastq/validate.ts").then((module) => module.validateFastq),
  sam: forSam,
  bam: forSam,
  cram: forSam,
  vcf: forVcf,
  bcf: forVcf,
  bed: () => import("../../region/validate_bed.ts").then((module) => module.validateBed),
  gff: () => import("../../region/validate_gff.ts").then((module) => module.validateGff),
  gtf: () => import("../../region/validate_gff.ts").then((module) => module.validateGtf),
};

/** Where an input's bytes do not tell its format, its name may. */
const NAMES: [Format, RegExp][] = [
  ["fasta", /\.(fa|fas|fasta|fna|ffn|frn|faa)(\.\w+)?$/i],
  ["sam", /\.(sam|bam|cram)(\.\w+)?$/i],
  ["vcf", /\.(g?vcf|bcf)(\.\w+)?$/i],
  ["bed", /\.(bed\d*|narrowpeak|broadpeak)(\.\w+)?$/i],
  ["gff", /\.gff3?(\.\w+)?$/i],
  ["gtf", /\.gtf(\.\w+)?$/i],
];

const { lenient: _lenient, ...STRICT } = COMMON;

export const command: Command = defineCommand({
  name: "validate",
  summary: "Check files to their end, and list what is wrong with them",
  description: "Findings read FILE:LINE: error|warning: text [code]. Only errors make it exit 1.",
  arguments: FILES,
  options: {
    maxFindings: {
      type: "integer",
      short: "e",
      value: "N",
      min: 0,
      description: "Findings to show for each file, errors first. All are counted (default: 20)",
    },
    json: { type: "boolean", description: "Write an array with the report of each file" },
    minLength: {
      type: "integer",
      short: "l",
      value: "N",
      min: 0,
      description: "Make a shorter record an error (default: warn below 10, in FASTA below 1)",
    },
    alphabet: {
      type: "string",
      short: "b",
      choices: ["base", "color", "auto", "both", "protein"],
      description: "What sequences are made of (default: auto, by the start of the file)",
    },
    letters: { type: "string", value: "SYMBOLS", description: "Allow only these in FASTA" },
    iupac: { type: "boolean", description: "Allow IUPAC ambiguity codes and U" },
    noWrap: { type: "boolean", description: "Refuse bases or qualities on more than one line" },
    lowMemory: { type: "boolean", description: "Read twice, to find repeated IDs in less memory" },
    composition: { type: "boolean", description: "Show the share of each base at each position" },
    countOnly: { type: "boolean", description: "Only parse, and count lines and records" },
    reference: { type: "path", short: "T", value: "FASTA", description: "The reference of CRAM" },
    ...ENCODING,
    ...PAIRED_INPUT,
    interleaved: { type: "boolean", description: "The input holds mates in turn" },
    ...STRICT,
    format: {
      type: "string",
      choices: Object.keys(VALIDATORS) as Format[],
      description:
        "The format of an input whose bytes cannot tell (default: by its name, or fastq)",
    },
    maxHeaderBytes: READING.maxHeaderBytes,
    maxRecordBytes: READING.maxRecordBytes,
  },
  examples: [
    { command: "seqs validate examples/reads.fq.gz", description: "One file" },
    { command: "seqs validate -b base examples/genome.fa", description: "Nothing but ACGTN" },
    { command: "seqs validate examples/aligned.bam", description: "Alignments" },
    {
      command: "seqs validate examples/genes.gff3 examples/targets.bed",
      description: "Annotations",
    },
    {
      command: "seqs validate -l 50 --json -1 examples/pairs_1.fq.gz -2 examples/pairs_2.fq.gz",
      description: "Two files of mates, for programs",
    },
  ],
  async run({ options, args }) {
    options = withNamedForm(options, ["json"]);
    const { in1, in2 } = options;
    if ((in1 === undefined) !== (in2 === undefined)) throw new UsageError("-1 and -2 go together");
    if (in1 !== undefined && args.length > 0) {
      throw new UsageError(`Cannot read ${args[0]} beside -1 and -2`);
    }
    const inputs = in1 === undefined ? args : [in1, in2!];
    const job = new Job({ ...options, lenient: false }, { inputs });
    const groups = in1 === undefined ? job.inputs.map((name) => [name]) : [inputs];
    const { alphabet, letters, interleaved, composition } = options;
    const forFasta = alphabet === "protein" ? "-b protein" : letters !== undefined && "--letters";
    const forFastq = in1 ? "-1" : interleaved ? "--interleaved" : composition && "--composition";
    if (forFasta && forFastq) throw new UsageError(`Cannot use ${forFasta} with ${forFastq}`);
    const { minLength, iupac, noWrap, lowMemory, countOnly } = options;
    const forReads = forFasta || forFastq || (minLength !== undefined && "-l") ||
      (alphabet && "-b") || (iupac && "--iupac") || (noWrap && "--no-wrap") ||
      (lowMemory && "--low-memory") || (countOnly && "--count-only");
    const fastq = { ...options, alphabet: alphabet === "protein" ? undefined : alphabet };
    for (const group of groups) asUsage(() => checkValidateOptions(group.map(toSource), fastq));
    if (forFasta) {
      const fasta = await import("../../fasta/validate.ts");
      asUsage(() => fasta.checkValidateOptions([], options));
    }

    async function validate(group: string[]): Promise<FileReport> {
      const [source, reading] = job.open(group[0]!);
      const files = group.map((each) => nameOf(toSource(each)) ?? "stdin");
      if (group.length === 2) {
        const mates = [source, toSource(group[1]!)] as const;
        return {
          files,
          ...await validateFastq(mates, { ...reading, alphabet: fastq.alphabet, name: "stdin" }),
        };
      }
      const [found, whole] = await peekFormat(source, reading);
      // Whatever has no validator is a `wrong-format` finding, which spares the other files' reports.
      const byName = NAMES.find(([, name]) => name.test(files[0]!))?.[0];
      const named = forFasta ? "fasta" : (!forFastq && byName) || "fastq";
      const told = options.format ?? named;
      // GTF may start with a `##gff-version` line too.
      const format = VALIDATORS[found] && !(found === "gff" && told === "gtf") ? found : told;
      const unfit = format === "fasta" ? forFastq : format === "fastq" ? forFasta : forReads;
      if (unfit) {
        throw new UsageError(
          forShell(`Cannot use ${unfit}: ${files[0]} is ${format.toUpperCase()}`),
        );
      }
      // A flag that was not given must not pass for one that was turned off.
      const given = { ...reading, iupac: options.iupac || undefined };
      return { files, ...await (await VALIDATORS[format]!())(whole, given) };
    }

    const reports: FileReport[] = [];
    // Lines are asked for once the output is open, so a wrong -o fails before any reading.
    async function* lines(): AsyncGenerator<string> {
      await job.run(async () => {
        for (const group of groups) reports.push(await validate(group));
      });
      if (options.json) yield JSON.stringify(reports);
      else for (const report of reports) yield* reportLines(report, options.quiet);
    }
    await writeLines(job.output, lines(), job.options).catch((error) => {
      // Behind `| head`, the exit code must still say that a file is invalid.
      if (!isClosedPipe(error)) throw error;
    });
    return reports.every((report) => report.valid) ? 0 : 1;
  },
});
