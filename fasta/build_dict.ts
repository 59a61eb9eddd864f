import { type ParseError, quote } from "../internal/errors.ts";
import { type Hasher, loadHash } from "../internal/hash.ts";
import type { Batch } from "../io/batch.ts";
import type { Source } from "../io/source.ts";
import { type Contig, isContigName } from "../region/contig.ts";
import { SequenceDictionary } from "../region/dictionary.ts";
import { type ReadFastaOptions, readInPieces } from "./read.ts";

/** Options for {@linkcode buildDict}. */
export interface BuildDictOptions extends Omit<ReadFastaOptions, "keepComments" | "layout"> {
  /** The assembly of every contig, such as `GRCh38`. */
  assembly?: string;
  /** The species of every contig. */
  species?: string;
  /** Where the bases can be found. By default none is given. */
  uri?: string;
  /** Gives each contig its name with or without `chr` as an alias, and both `M` and `MT`. */
  aliases?: boolean;
  /** The names of the contigs that are alternate loci. */
  alternates?: Iterable<string>;
}

/**
 * Makes the sequence dictionary of a FASTA file: each record's ID, length and MD5, as `samtools
 * dict` gives them. No record is held whole. An empty or repeated ID is a `ParseError`; a name or a
 * length that SAM does not allow is a warning.
 *
 * @example Usage
 * ```ts
 * import { buildDict } from "@seqs/bio/fasta";
 * import assert from "node:assert/strict";
 *
 * const dictionary = await buildDict(new Blob([">chr1 a test\nAC\ngt\n"]));
 * assert.deepEqual(dictionary.contigs, [
 *   { name: "chr1", length: 4, md5: "f1f8f4bf413b16ad135722aa4591043e" },
 * ]);
 * ```
 */
export async function buildDict(
  source: Source,
  options: BuildDictOptions = {},
): Promise<SequenceDictionary> {
  const labels = labelsOf(options);
  if (typeof options.alternates === "string") {
    throw new TypeError("Cannot use alternates: got a string, expected a list of names");
  }
  const alternates = new Set(options.alternates);
  const hash = await loadHash("md5");
  const contigs: Contig[] = [];
  const lines = new Map<string, number>();
  /** The hash of a record that comes in pieces. */
  let open: Hasher | undefined;
  await readInPieces(source, options).drain((batch) => {
    for (let i = 0; i < batch.length; i++) {
      const bases = toUpperCase(batch.sequence(i));
      if (open || i === batch.finished) (open ??= hash.start()).update(bases);
      if (i === batch.finished) return;
      const name = batch.id(i);
      checkContig(batch, i, name, lines, options);
      contigs.push({
        name,
        length: batch.recordLength(i),
        md5: open?.hex() ?? hash.hex(bases),
        ...alternates.has(name) && { alternateLocus: "*" },
        ...options.aliases && { aliases: aliasesOf(name) },
        ...labels,
      });
      open = undefined;
    }
  });
  return new SequenceDictionary(contigs);
}

/** Returns the texts that were given, and refuses now what no `@SQ` line could hold later. */
export function labelsOf(options: BuildDictOptions): Pick<Contig, "uri" | "assembly" | "species"> {
  const { uri, assembly, species } = options;
  const given = Object.entries({ uri, assembly, species }).filter(([, text]) => text !== undefined);
  for (const [option, text] of given) {
    if (typeof text === "string" && /^[^\t\r\n]+$/.test(text)) continue;
    const reason = `got ${JSON.stringify(text)}, expected text without tabs or line ends`;
    throw new TypeError(`Cannot use ${option}: ${reason}`);
  }
  return Object.fromEntries(given);
}

function checkContig(
  batch: Batch,
  index: number,
  name: string,
  lines: Map<string, number>,
  { onWarning }: BuildDictOptions,
): void {
  const fault = (code: string, reason: string): ParseError => batch.error(index, code, reason);
  if (name === "") throw fault("empty-id", "Cannot make a dictionary: this record has no ID");
  if (lines.has(name)) {
    const reason = `the ID ${quote(name)} is on line ${lines.get(name)} too. Rename or drop one`;
    throw fault("duplicate-id", `Cannot make a dictionary: ${reason}`);
  }
  lines.set(name, batch.lineOf(index));
  if (!isContigName(name)) {
    onWarning?.(fault("invalid-name", `SAM and VCF do not allow the name ${quote(name)}`));
  }
  if (batch.recordLength(index) === 0) {
    onWarning?.(fault("empty-record", `${quote(name)} has no bases, which SAM does not allow`));
  }
}

/** UCSC writes `chr1` and `chrM` where Ensembl writes `1` and `MT`. */
function aliasesOf(name: string): string[] {
  const bare = name.replace(/^chr/, "");
  const aliases = [bare === name ? `chr${name}` : bare];
  if (bare === "M") aliases.push("chrMT", "MT");
  if (bare === "MT") aliases.push("chrM", "M");
  // A comma parts the aliases of an `@SQ` line.
  return aliases.filter((alias) => alias !== "" && !alias.includes(","));
}

/**
 * The MD5 is that of the bases in upper case (SAM specification, section 1.3.2). This changes ASCII
 * in place, four bytes at a time: adding 0x1f sets a byte's top bit from `a` on, and 0x05 past `z`.
 */
function toUpperCase(bases: Uint8Array): Uint8Array {
  const fold = (word: number): number =>
    word ^ ((word + 0x1f1f1f1f) & ~(word + 0x05050505) & 0x80808080) >>> 2;
  const view = new DataView(bases.buffer, bases.byteOffset, bases.length);
  let at = 0;
  for (; at + 4 <= bases.length; at += 4) view.setInt32(at, fold(view.getInt32(at, true)), true);
  for (; at < bases.length; at++) bases[at] = fold(bases[at]!);
  return bases;
}
