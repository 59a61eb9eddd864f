import { ParseError } from "../internal/errors.ts";
import { nameOf, type Source } from "../io/source.ts";
import { guessType } from "../sequence/guess_type.ts";
import { type ReadFastaOptions, readFastaPieces } from "./read.ts";

/** What {@linkcode detectFastaKind} found. */
export interface FastaKind {
  /** `"genome"` is any nucleotides that are not known to be genes. */
  kind: "genome" | "genes" | "protein";
  /** The extension that is usual for the kind. */
  extension: ".fna" | ".ffn" | ".faa";
}

type Kind = FastaKind["kind"];

const USUAL = { genome: ".fna", genes: ".ffn", protein: ".faa" } as const;

const KINDS = new Map<string | undefined, Kind>([
  ["fna", "genome"],
  ["ffn", "genes"],
  ["frn", "genes"],
  ["cds", "genes"],
  ["faa", "protein"],
  ["pep", "protein"],
]);

const RECORDS = 5;

/** No coding sequence is as long: that of titin has about 108,000 bases. */
const LONGEST_GENE = 200_000;

/** Fewer letters than this may all be nucleotide codes by chance. */
const LEAST_EVIDENCE = 50;

/**
 * Tells what a FASTA file holds from its extension and its first five records, or returns `null` if
 * it has neither to go by. Where the two disagree, the records decide. Nucleotides are genes if the
 * extension says so, or most records run in whole codons from a start to a stop.
 *
 * It reads no further, so it does not vouch for the rest. Like any reading, it uses up a stream,
 * whose extension is that of the `name` option.
 *
 * @example Usage
 * ```ts
 * import { detectFastaKind } from "@seqs/bio/fasta";
 * import assert from "node:assert/strict";
 *
 * const found = await detectFastaKind(new Blob([">seq_1\nMSKFKKIPL\n"]));
 * assert.deepEqual(found, { kind: "protein", extension: ".faa" });
 * ```
 */
export async function detectFastaKind(
  source: Source,
  options: Omit<ReadFastaOptions, "keepComments" | "layout"> = {},
): Promise<FastaKind | null> {
  const name = options.name ?? nameOf(source);
  const extension = name?.match(/\.(\w+?)(?:\.(?:b?gz|bz2|xz|zst|zip))?(?:[?#].*)?$/i)?.[1];
  const named = KINDS.get(extension?.toLowerCase());
  const kind = kindOf(await firstSequences(source, options), named);
  if (named && (named === "protein") !== (kind === "protein")) {
    const found = kind === "protein" ? "protein" : "nucleotides";
    const reason = `The first records are ${found}, which a .${extension} file should not hold`;
    options.onWarning?.(new ParseError("wrong-extension", reason, { source: name }));
  }
  return kind ? { kind, extension: USUAL[kind] } : null;
}

/** Ends early, with the start of a record, if that is too long for a gene. */
async function firstSequences(source: Source, options: ReadFastaOptions): Promise<string[]> {
  const sequences: string[] = [];
  let open = "";
  for await (const { sequence, last } of readFastaPieces(source, options)) {
    open += sequence;
    if (open.length > LONGEST_GENE) return [...sequences, open.slice(0, LONGEST_GENE + 1)];
    if (!last) continue;
    if (open !== "" && sequences.push(open) === RECORDS) break;
    open = "";
  }
  return sequences;
}

function kindOf(sequences: string[], named: Kind | undefined): Kind | undefined {
  const all = sequences.join("");
  const type = guessType(all);
  if (type === "protein") return type;
  if (type !== "dna" && type !== "rna") return named;
  if (named === "protein" && all.length < LEAST_EVIDENCE) return named;
  if (named === "genes") return named;
  if (sequences.some(({ length }) => length > LONGEST_GENE)) return "genome";
  return sequences.filter(isCoding).length > sequences.length / 2 ? "genes" : "genome";
}

function isCoding(bases: string): boolean {
  const ends = `${bases.slice(0, 3)} ${bases.slice(-3)}`.toUpperCase().replaceAll("U", "T");
  return bases.length % 3 === 0 && /^[AGT]TG (TAA|TAG|TGA)$/.test(ends);
}
