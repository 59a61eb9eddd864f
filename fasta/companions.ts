import { MAGIC_SIZE, sniffCompression } from "../compress/codec.ts";
import { checkOptions } from "../internal/errors.ts";
import { checkReadable } from "../io/access.ts";
import { beside, exists } from "../io/companion.ts";
import { RandomAccess } from "../io/random_access.ts";
import { nameOf } from "../io/source.ts";

/** Options for {@linkcode findMissingCompanions}. */
export interface CompanionOptions {
  /** Also looks for the sequence dictionary: `ref.dict` or `ref.fa.dict` for `ref.fa`. */
  dict?: boolean;
  /** Also looks for the five files of `bwa index`. */
  bwa?: boolean;
  /** Stops the search. */
  signal?: AbortSignal;
}

/**
 * Returns the names of the files that should lie beside a reference and do not: its `.fai`, its
 * `.gzi` if it is BGZF, and what the options ask for. It rejects if the reference, or a companion
 * that exists, cannot be read.
 *
 * @example Usage
 * ```ts
 * import { findMissingCompanions } from "@seqs/bio/fasta";
 * import assert from "node:assert/strict";
 *
 * const folder = await Deno.makeTempDir();
 * await Deno.writeTextFile(`${folder}/ref.fa`, ">chr1\nACGT\n");
 * const missing = await findMissingCompanions(`${folder}/ref.fa`, { dict: true });
 * assert.deepEqual(missing, [`${folder}/ref.fa.fai`, `${folder}/ref.dict`]);
 * ```
 */
export async function findMissingCompanions(
  reference: string | URL,
  options: CompanionOptions = {},
): Promise<string[]> {
  if (typeof reference !== "string" && !(reference instanceof URL)) {
    throw new TypeError("Cannot look beside the reference: expected a path or a URL");
  }
  const { signal } = checkOptions(options);
  const file = await RandomAccess.open(reference, { signal });
  let head: Uint8Array;
  try {
    head = await file.read(0, 1024);
  } finally {
    await file.close();
  }
  const adding = (suffix: string) => (path: string): string => `${path}.${suffix}`;
  // Each companion, with the names that it may go by.
  const wanted = [[adding("fai")]];
  if (head.length >= MAGIC_SIZE && sniffCompression(head) === "bgzf") wanted.push([adding("gzi")]);
  if (options.dict) {
    wanted.push([dictPath, adding("dict")]);
  }
  for (const suffix of options.bwa ? ["amb", "ann", "bwt", "pac", "sa"] : []) {
    wanted.push([adding(suffix), adding(`64.${suffix}`)]);
  }
  const missing: string[] = [];
  for (const renames of wanted) {
    const places = renames.map((rename) => beside(reference, rename)!);
    const found = await Promise.all(places.map((place) => exists(place, signal)));
    const place = places[found.indexOf(true)];
    if (place === undefined) missing.push(nameOf(places[0]!)!);
    else if (typeof place === "string") await checkReadable(place);
  }
  return missing;
}

/** Picard and GATK look for it in place of the FASTA file's extension, which `hg38.p14` lacks. */
export function dictPath(path: string): string {
  return `${path.replace(/(\.(fa|fas|fasta|fna|fsa|ffn|faa|frn|mfa|txt))?(\.b?gz)?$/i, "")}.dict`;
}
