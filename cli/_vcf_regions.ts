/** What `fetch` and `vcf view` share: the variants of regions. */

import type { IndexedVcf } from "../vcf/indexed_vcf.ts";
import type { VariantReader, VcfReader } from "../vcf/reader.ts";
import type { OptionValues } from "./_declaration.ts";
import { toSeekable } from "./_indexed.ts";
import type { Job } from "./_job.ts";
import type { COMMON } from "./_options.ts";
import { toSource } from "./_places.ts";

export const VCF_REGIONS = {
  regions: {
    type: "string",
    short: "r",
    multiple: true,
    value: "LIST",
    description: "Read only what overlaps these, such as chr1:101-200,chr2. NAME:POS is one base",
  },
  index: { type: "path", value: "FILE", description: "The .tbi or .csi, if not beside the file" },
  verify: { type: "boolean", description: "Read the whole file first, to check its index" },
} as const;

type Options = OptionValues<typeof COMMON & Omit<typeof VCF_REGIONS, "regions">>;

/** A comma parts two regions, unless it groups the digits of a position. */
const SEPARATOR = /(?<!:[\d,-]*\d),|,(?!\d{3}(?:[-,]|$))/;

/** Returns the variants of `vcf view -r`, whose lists are those of bcftools. */
export function viewRegions(
  job: Job<Options>,
  name: string,
  lists: readonly string[],
): Promise<VcfReader> {
  return readIndexed(job, name, (vcf) =>
    vcf.query(
      lists.flatMap((list) => list.split(SEPARATOR)).map((region) =>
        vcf.header.dictionary.has(region) ? region : region.replace(/:([\d,]+)$/, ":$1-$1")
      ),
    ));
}

/** Opens one of the job's inputs, which is closed with the reader. */
export async function readIndexed(
  job: Job<Options>,
  name: string,
  ask: (vcf: IndexedVcf) => VcfReader,
): Promise<VcfReader> {
  const place = toSeekable(name);
  const [, options] = job.openAmongAll(name);
  const { IndexedVcf } = await import("../vcf/indexed_vcf.ts");
  const { VariantReader } = await import("../vcf/reader.ts");
  const index = options.index === undefined ? undefined : toSource(options.index);
  const verify = options.verify || undefined;
  const vcf = await IndexedVcf.open(place, { ...options, index, verify });
  try {
    const found = ask(vcf) as VariantReader;
    return new VariantReader(async function* () {
      yield vcf.header;
      yield* found.lend();
    }, { skipped: 0, close: () => vcf.close() });
  } catch (error) {
    await vcf.close();
    throw error;
  }
}
