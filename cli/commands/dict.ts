import { buildDict, labelsOf } from "../../fasta/build_dict.ts";
import { ParseError, quote } from "../../internal/errors.ts";
import { files } from "../../internal/host.ts";
import { readLines, writeLines } from "../../io/lines.ts";
import { nameOf, type Source } from "../../io/source.ts";
import type { Contig } from "../../region/contig.ts";
import { dictLines } from "../../region/dict.ts";
import { Job } from "../_job.ts";
import { FILES, READING } from "../_options.ts";
import { regularFile } from "../_places.ts";
import { asUsage } from "../_wording.ts";
import { type Command, defineCommand, UsageError } from "../command.ts";

const { format: _format, maxRecordBytes: _maxRecordBytes, ...FASTA_READING } = READING;

export const command: Command = defineCommand({
  name: "dict",
  summary: "Write the sequence dictionary of a reference, with MD5s",
  description: "The output is that of samtools dict. Several files make one dictionary.",
  arguments: FILES,
  options: {
    assembly: { type: "string", short: "a", value: "TEXT", description: "The assembly (AS)" },
    species: { type: "string", short: "s", value: "TEXT", description: "The species (SP)" },
    uri: {
      type: "string",
      short: "u",
      value: "URI",
      description: "Where the bases can be found (UR; default: the input's full path or URL)",
    },
    noUri: { type: "boolean", description: "Leave UR out, so that no local path is shown" },
    aliases: { type: "boolean", short: "A", description: "Add names with or without chr (AN)" },
    alt: {
      type: "path",
      short: "l",
      value: "FILE",
      description: "Mark the contigs in a BWA .alt file, or a list, as alternate loci (AH)",
    },
    noHeader: { type: "boolean", short: "H", description: "Leave the @HD line out" },
    ...FASTA_READING,
  },
  examples: [
    { command: "seqs dict examples/genome.fa -o genome.dict", description: "For GATK and Picard" },
    {
      command: "seqs dict -A -a test1 --no-uri examples/genome.fa",
      description: "With aliases and an assembly, and without the path",
    },
  ],
  async run({ options, args }) {
    asUsage(() => labelsOf(options));
    if (options.noUri && options.uri) throw new UsageError("Cannot use --uri with --no-uri");
    const job = new Job(options, { inputs: args, sideInputs: [options.alt] });
    async function read(): Promise<Contig[]> {
      const alternates = new Set<string>();
      for await (const line of options.alt ? readLines(...job.openSide(options.alt)) : []) {
        if (!line.startsWith("@")) alternates.add(line.trim().split(/\s/, 1)[0]!);
      }
      const contigs = new Map<string, Contig>();
      for (const name of job.inputs) {
        const [source, reading] = job.open(name);
        const uri = options.noUri ? undefined : options.uri ?? uriOf(source);
        for (const contig of await buildDict(source, { ...reading, uri, alternates })) {
          if (contigs.size < contigs.set(contig.name, contig).size) continue;
          const reason = `the ID ${quote(contig.name)} is in an earlier file too`;
          throw new ParseError("duplicate-id", `Cannot make a dictionary: ${reason}`, {
            source: nameOf(source) ?? "stdin",
          });
        }
      }
      return [...contigs.values()];
    }
    // Lines are asked for once the output is open, so a wrong -o fails before any reading.
    async function* lines(): AsyncGenerator<string> {
      yield* dictLines(await job.run(read)).slice(options.noHeader ? 1 : 0);
    }
    await writeLines(job.output, lines(), job.options);
  },
});

/** A pipe has no place where its bases could be found again. */
function uriOf(source: Source): string | undefined {
  if (typeof source !== "string") return nameOf(source);
  if (!regularFile(source)) return;
  const path = files().realPath(source).replace(/^(?=[A-Za-z]:\\)/, "/");
  return `file://${path.replace(/[\t\r\n]/g, encodeURIComponent)}`;
}
