import { pathToIndex } from "../io/companion.ts";
import { isBgzf } from "../io/bgzf_access.ts";
import type { Destination } from "../io/destination.ts";
import { RandomAccess } from "../io/random_access.ts";
import { type FaiEntry, writeFai } from "./fai.ts";
import { buildFai, type BuildFaiOptions } from "./fai_build.ts";
import { scanBlocks, writeGzi } from "./gzi.ts";

/** Options for {@linkcode indexFasta}. */
export interface IndexFastaOptions extends BuildFaiOptions {
  /** Where the `.fai` goes. Default: beside the file. */
  fai?: Destination;
  /** Where the `.gzi` of a BGZF file goes. Default: beside the file. */
  gzi?: Destination;
}

/**
 * Writes a FASTA file's `.fai` beside it, and its `.gzi` too if it is BGZF. Returns the entries.
 *
 * @example Usage
 * ```ts
 * import { indexFasta, writeFasta } from "@seqs/bio/fasta";
 * import assert from "node:assert/strict";
 *
 * const path = await Deno.makeTempFile({ suffix: ".fa.gz" });
 * await writeFasta(path, [{ id: "a", sequence: "ACGT" }]);
 * await indexFasta(path);
 * assert.equal(await Deno.readTextFile(`${path}.fai`), "a\t4\t3\t4\t5\n");
 * ```
 */
export async function indexFasta(
  path: string | URL,
  options: IndexFastaOptions = {},
): Promise<FaiEntry[]> {
  const name = pathToIndex(path);
  const file = await RandomAccess.open(name, options);
  try {
    const compressed = await isBgzf(file);
    const entries = await buildFai(name, options);
    const writing = { signal: options.signal };
    if (compressed) await writeGzi(options.gzi ?? `${name}.gzi`, await scanBlocks(file), writing);
    await writeFai(options.fai ?? `${name}.fai`, entries, writing);
    return entries;
  } finally {
    await file.close();
  }
}
