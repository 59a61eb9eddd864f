import { checkOptions, ParseError, quote } from "../internal/errors.ts";
import { groupBy } from "../internal/gather.ts";
import { nearest } from "../internal/nearest.ts";
import type { BedRecord } from "../region/bed_record.ts";
import type { GffRecord } from "../region/gff_record.ts";
import { type Region, resolveRegion } from "../region/region.ts";
import type { IndexedFasta } from "./indexed_fasta.ts";
import type { FastaRecord } from "./record.ts";

/** Options for {@linkcode fetchTranscripts}. */
export interface FetchTranscriptsOptions {
  /**
   * The type of GFF3 or GTF feature to fetch. Default: `"exon"`. `"CDS"` starts at the first whole
   * codon, and of BED it takes the thick part. Features of other types, such as `"gene"`, are not
   * joined by their parent, but each is fetched under its own ID. A type that no feature has is a
   * `RangeError`.
   */
  feature?: string;
  /** Called for transcripts that are left out, and for a column that is no strand. */
  onWarning?: (warning: ParseError) => void;
}

interface Part extends Region {
  strand?: GffRecord["strand"];
  phase?: number;
  id?: string;
}

interface Transcript {
  name: string | undefined;
  parts: Part[];
}

/**
 * Yields the spliced bases of each transcript, read along its own strand. A BED record is one
 * transcript, made of its blocks. Exons of GFF3 or GTF are joined by their `Parent` or
 * `transcript_id`, once all have been read. What has no name gets its 1-based, inclusive bounds.
 *
 * @example Usage
 * ```ts
 * import { fetchTranscripts, IndexedFasta } from "@seqs/bio/fasta";
 * import { readGff } from "@seqs/bio/region";
 * import assert from "node:assert/strict";
 *
 * await using genome = await IndexedFasta.open("examples/genome.fa");
 * const genes = readGff("examples/genes.gff3");
 * for await (const { sequence } of fetchTranscripts(genome, genes, { feature: "CDS" })) {
 *   assert.match(sequence, /^ATG/);
 * }
 * ```
 */
export async function* fetchTranscripts(
  genome: IndexedFasta,
  records: Iterable<BedRecord | GffRecord> | AsyncIterable<BedRecord | GffRecord>,
  options: FetchTranscriptsOptions = {},
): AsyncGenerator<FastaRecord, void, undefined> {
  const { feature = "exon", onWarning } = checkOptions(options, { type: "`feature`" });
  const warn = (code: string, reason: string): void => onWarning?.(new ParseError(code, reason));
  const transcripts = new Map<string, Transcript>();
  const coding = new Set<string>();
  const types = new Set<string>();
  for await (const record of records) {
    if ("attributes" in record) types.add(record.type);
    if (!("attributes" in record)) {
      const transcript = fromBed(record, feature, warn);
      if (transcript.parts.length > 0) yield await splice(genome, transcript);
    } else if (record.type === feature) {
      const { contig, start, end, strand, phase, attributes } = record;
      const part = { contig, start, end, strand, phase, id: attributes.ID?.[0] };
      for (const name of namesOf(record)) {
        const key = name === undefined ? String(transcripts.size) : `${contig}\t${name}`;
        if (!transcripts.has(key)) transcripts.set(key, { name, parts: [] });
        transcripts.get(key)!.parts.push(part);
      }
    } else if (record.type === "CDS" && feature === "exon") {
      for (const name of namesOf(record)) coding.add(`${record.contig}\t${name}`);
    }
  }
  if (types.size > 0 && !types.has(feature)) throw noSuchType(feature, [...types]);
  const missed = [...coding].filter((key) => !transcripts.has(key)).length;
  if (missed > 0) {
    const reason = `Left out ${missed} with a CDS but no exons. The \`feature\` option can be CDS`;
    warn("no-exons", reason);
  }
  for (const transcript of transcripts.values()) {
    for (const product of feature === "CDS" ? productsOf(transcript) : [transcript]) {
      yield await splice(genome, product, feature === "CDS");
    }
  }
}

function noSuchType(feature: string, types: string[]): RangeError {
  const near = nearest(feature, types);
  const advice = near
    ? `Did you mean ${quote(near)}?`
    : `The \`feature\` option can be ${types.slice(0, 8).map((type) => quote(type)).join(", ")}`;
  return new RangeError(`Cannot fetch ${quote(feature)}: no feature has that type. ${advice}`);
}

function namesOf({ type, attributes }: GffRecord): (string | undefined)[] {
  const { Parent, transcript_id, ID, gene_id } = attributes;
  const isPart = type === "exon" || type === "CDS";
  if (isPart && Parent?.length) return [...new Set(Parent)];
  const ids = isPart
    ? [transcript_id, ID, gene_id]
    : [ID, ...type === "gene" ? [gene_id] : type === "transcript" ? [transcript_id] : []];
  return [ids.find((values) => values?.[0])?.[0]];
}

function fromBed(
  record: BedRecord,
  feature: string,
  warn: (code: string, reason: string) => void,
): Transcript {
  const { contig, strand, blocks = [record], thickStart = 0, thickEnd, extra } = record;
  const name = record.name === "." || record.name === "" ? undefined : record.name;
  const label = quote(name ?? `${contig}:${record.start + 1}-${record.end}`);
  if (strand === undefined && record.score !== undefined && extra) {
    warn("strand", `Column 6 of ${label} is ${quote(extra[0]!)}, so the plus strand is taken`);
  }
  const parts = blocks.map(({ start, end }) => ({ contig, start, end, strand }));
  if (feature === "exon") return { name, parts };
  if (feature !== "CDS") {
    throw new RangeError(`Cannot fetch ${quote(feature)} from BED: expected "exon" or "CDS"`);
  }
  if (thickEnd === undefined) {
    throw new RangeError(`Cannot fetch the ${feature} of ${label}: its BED line has none`);
  }
  for (const part of parts) {
    [part.start, part.end] = [Math.max(part.start, thickStart), Math.min(part.end, thickEnd)];
  }
  return { name, parts: parts.filter(({ start, end }) => start < end) };
}

/** A ribosome that slips reads a base or two again, so parts of a CDS may share so many. */
const SLIP = 2;

function overlaps(parts: Part[], allowed: number): boolean {
  parts.sort((a, b) => a.start - b.start || a.end - b.end);
  return parts.some(({ start }, i) => i > 0 && parts[i - 1]!.end - start > allowed);
}

/** A transcript may have several CDSs, each the lines of one ID. Elsewhere each line has its own. */
function productsOf(transcript: Transcript): Transcript[] {
  const byId = groupBy(transcript.parts, ({ id }) => id);
  const areWhole = [...byId.values()].some((parts) => parts.length > 1);
  const isOne = byId.size === 1 || byId.has(undefined) ||
    !(areWhole || overlaps(transcript.parts, SLIP));
  return isOne ? [transcript] : Array.from(byId, ([name, parts]) => ({ name, parts }));
}

async function splice(
  genome: IndexedFasta,
  { name, parts }: Transcript,
  isCoding = false,
): Promise<FastaRecord> {
  const isTangled = overlaps(parts, isCoding ? SLIP : 0);
  const [first, last] = [parts[0]!, parts.at(-1)!];
  const isMinus = first.strand === "-";
  const title = name ?? `${first.contig}:${first.start + 1}-${last.end}${isMinus ? "/rc" : ""}`;
  const refuse = (reason: string): Error =>
    new RangeError(`Cannot fetch ${quote(title)}: ${reason}`);
  if (isTangled) throw refuse("its parts overlap");
  if (parts.some(({ strand }) => (strand === "-") !== isMinus)) {
    throw refuse("it is on both strands");
  }
  const { length } = genome.dictionary.get(resolveRegion(first, genome.dictionary).contig)!;
  if (last.end > length) {
    throw refuse(`it reaches base ${last.end} of ${quote(first.contig)}, which has ${length}`);
  }
  const phase = isCoding ? (isMinus ? last : first).phase : 0;
  const [, id = "", description = ""] = /^(\S*)\s*(.*)/.exec(title.replace(/\s/g, " "))!;
  return { id, description, sequence: (await genome.splice(parts)).slice(phase) };
}
