import { checkOptions } from "../internal/errors.ts";
import type { Destination } from "../io/destination.ts";
import { Input, type ReadOptions } from "../io/input.ts";
import { openSource, type Source, toPath } from "../io/source.ts";
import { type CraiEntry, writeCrai } from "./crai.ts";

/** Options for {@linkcode buildCrai}. */
export interface BuildCraiOptions extends ReadOptions {
  /** The longest header. Default: 64 MiB. */
  maxHeaderBytes?: number;
  /** The largest slice. Default: 1 GiB. */
  maxRecordBytes?: number;
}

/** Options for {@linkcode indexCram}. */
export interface IndexCramOptions extends BuildCraiOptions {
  /** Where the index goes. Default: beside the file. */
  index?: Destination;
}

/**
 * Reads a CRAM file to its end and returns its index. It needs no reference. A file that is not
 * sorted by coordinate is an error.
 *
 * @example Usage
 * ```ts
 * import { buildCrai, readSam, writeSam } from "@seqs/bio/sam";
 * import assert from "node:assert/strict";
 *
 * const path = await Deno.makeTempFile({ suffix: ".cram" });
 * await writeSam(path, readSam("examples/aligned.bam"));
 * assert.equal((await buildCrai(path))[0]?.contigIndex, 0);
 * ```
 */
export async function buildCrai(
  source: Source,
  options: BuildCraiOptions = {},
): Promise<CraiEntry[]> {
  const { listSlices } = await import("./_cram/seek/entries.ts");
  const input = new Input(openSource(source), checkOptions(options));
  try {
    return await listSlices(input, { ...options, signal: options.signal, name: input.name });
  } finally {
    await input.close();
  }
}

/**
 * Writes a CRAM file's index beside it, as `NAME.crai`, and returns it.
 *
 * @example Usage
 * ```ts
 * import { indexCram, readCrai, readSam, writeSam } from "@seqs/bio/sam";
 * import assert from "node:assert/strict";
 *
 * const path = await Deno.makeTempFile({ suffix: ".cram" });
 * await writeSam(path, readSam("examples/aligned.bam"), { reference: "examples/genome.fa" });
 * assert.deepEqual(await indexCram(path), await readCrai(`${path}.crai`));
 * ```
 */
export async function indexCram(
  path: string | URL,
  options: IndexCramOptions = {},
): Promise<CraiEntry[]> {
  const name = toPath(path);
  if (name === undefined) throw new TypeError("Cannot index CRAM in place: expected a file's path");
  const entries = await buildCrai(name, options);
  await writeCrai(options.index ?? `${name}.crai`, entries, { signal: options.signal });
  return entries;
}
