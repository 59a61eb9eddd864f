import type { ReadOptions } from "../io/input.ts";
import type { Source } from "../io/source.ts";
import { readBed } from "../region/bed.ts";
import type { Region } from "../region/region.ts";

/** Reads the first three columns of `--bed`. `--lenient` is for the main input, not for this. */
export async function readBedRegions(source: Source, options: ReadOptions): Promise<Region[]> {
  let shared = "";
  const records = readBed(source, { ...options, lenient: false, standardColumns: 3 });
  const regions: Region[] = [];
  for await (const { contig, start, end } of records) {
    // Most lines repeat the name before, whose string is shared so that the line can be freed.
    regions.push({ contig: contig === shared ? shared : shared = contig, start, end });
  }
  return regions;
}
