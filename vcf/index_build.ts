import { peek } from "../internal/byte_source.ts";
import { checkOptions } from "../internal/errors.ts";
import { pathToIndex } from "../io/companion.ts";
import { openSource, type Source, toPath } from "../io/source.ts";
import type { BinningIndex } from "../region/binning_index.ts";
import type { BuildIndexOptions, WriteIndexOptions } from "../region/index_builder.ts";
import { csiFor, writeBinningIndex } from "../region/index_file.ts";
import { HEAD_SIZE, isBcf } from "./_indexable.ts";

/**
 * Reads VCF or BCF in BGZF to its end and returns its index. BCF gets CSI. VCF gets TBI, or CSI if a
 * position is too large for that. A record that is out of order is an error that names it.
 *
 * @example Usage
 * ```ts
 * import { buildVcfIndex } from "@seqs/bio/vcf";
 * import assert from "node:assert/strict";
 *
 * assert.equal((await buildVcfIndex("examples/variants.vcf.gz")).format, "tbi");
 * assert.equal((await buildVcfIndex("examples/variants.vcf.gz", { csi: true })).format, "csi");
 * ```
 */
export async function buildVcfIndex(
  source: Source,
  options: BuildIndexOptions = {},
): Promise<BinningIndex> {
  const { signal, onProgress } = checkOptions(options, { format: "`csi`" });
  const raw = openSource(source);
  const name = options.name ?? raw.name;
  const stop = (): void => void raw.close(signal!.reason);
  signal?.addEventListener("abort", stop);
  try {
    signal?.throwIfAborted();
    const [head, whole] = await peek(raw, HEAD_SIZE);
    // A file is opened anew, since its size tells whether threads pay. A stream has only one start.
    const again: Source = toPath(source) !== undefined && raw.size !== undefined
      ? source
      : { read: async (into: Uint8Array) => await whole.read(into) || null };
    const reading: BuildIndexOptions = {
      ...options,
      name,
      signal,
      onProgress: ({ bytes }) => onProgress?.({ bytes, totalBytes: raw.size }),
    };
    if (await isBcf(head, name)) {
      return await (await import("./_bcf/walk.ts")).buildBcfIndex(again, reading);
    }
    const { buildTabixIndex } = await import("../region/tabix_build.ts");
    return await buildTabixIndex(again, { ...reading, preset: "vcf" });
  } finally {
    signal?.removeEventListener("abort", stop);
    await raw.close();
  }
}

/**
 * Writes the index of VCF or BCF beside it, as `NAME.tbi` or `NAME.csi`, and returns it.
 *
 * @example Usage
 * ```ts
 * import { indexVcf, readVcf, writeVcf } from "@seqs/bio/vcf";
 * import assert from "node:assert/strict";
 *
 * const path = await Deno.makeTempFile({ suffix: ".bcf" });
 * await writeVcf(path, readVcf("examples/variants.vcf.gz"));
 * assert.equal((await indexVcf(path)).format, "csi");
 * assert.ok((await Deno.stat(`${path}.csi`)).isFile);
 * ```
 */
export async function indexVcf(
  path: string | URL,
  options: WriteIndexOptions = {},
): Promise<BinningIndex> {
  const name = pathToIndex(path);
  const { signal } = checkOptions(options);
  const index = await buildVcfIndex(name, { ...options, signal, csi: csiFor(options, "tbi") });
  await writeBinningIndex(options.index ?? `${name}.${index.format}`, index, { signal });
  return index;
}
