import type { ReadOptions } from "../io/input.ts";
import type { Source } from "../io/source.ts";
import { readBed } from "../region/bed.ts";
import type { Region } from "../region/region.ts";
import type { AnnotateVcfOptions } from "../vcf/annotate.ts";

/** Names BED's columns by place, as bcftools does. Its `CHROM,FROM,TO` in front may be left out. */
export function bedAnnotations(
  [source, options]: [Source, ReadOptions],
  names: readonly string[] = [],
): Pick<AnnotateVcfOptions, "regions" | "columns"> {
  const keys = /^CHROM,(FROM|BEG),(TO|END)(,|$)/i.test(names.join()) ? names.slice(3) : names;
  const property = (place: number): string => `column${place + 4}`;
  async function* regions(): AsyncGenerator<Region> {
    for await (
      const { extra = [], ...region } of readBed(source, { ...options, standardColumns: 3 })
    ) {
      yield { ...region, ...Object.fromEntries(extra.map((text, i) => [property(i), text])) };
    }
  }
  const columns = keys.flatMap((key, i) => key === "-" ? [] : `${key}:=${property(i)}`);
  return { regions: regions(), columns };
}
