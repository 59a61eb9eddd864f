import { checkOptions } from "../internal/errors.ts";
import type { SequenceDictionary } from "./dictionary.ts";
import { parseRegion, type RegionLike } from "./region.ts";
import { select, type Selection } from "./spans.ts";

/** Options for every `query` of an indexed file. */
export interface QueryOptions {
  /**
   * Answers the regions one by one, in the order given, so that a record comes once for each region
   * that it overlaps. That is what tabix does, and `samtools view` without `-M`.
   */
  separately?: boolean;
  /** Gives no records, and no error, for a contig that neither the header nor the index names. */
  allowUnknownContigs?: boolean;
}

/** Returns what a query reads, in turn. */
export function selections(
  regions: readonly RegionLike[],
  dictionary: SequenceDictionary,
  options: QueryOptions,
): Selection[] {
  const { separately, allowUnknownContigs } = checkOptions(options, {
    start: "it in the region",
    end: "it in the region",
  });
  const known = regions.filter((region) => !allowUnknownContigs || isKnown(region, dictionary));
  const groups = separately ? known.map((region) => [region]) : [known];
  return groups.map((group) => select(group, dictionary));
}

function isKnown(region: RegionLike, dictionary: SequenceDictionary): boolean {
  if (typeof region !== "string") return dictionary.has(region.contig);
  if (region === "." || region === "*" || dictionary.has(region)) return true;
  return dictionary.has(parseRegion(region).contig);
}
