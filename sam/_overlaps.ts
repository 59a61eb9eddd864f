import type { RegionLike } from "../region/region.ts";
import { regionList, select } from "../region/spans.ts";
import { CONTIG, indexedEndOf, int32, START } from "./bam_layout.ts";
import type { SamHeader } from "./header.ts";

/** Returns a test of whether the record at an offset overlaps any region. Any order will do. */
export function overlapTest(
  regions: RegionLike | Iterable<RegionLike>,
  header: SamHeader,
): (bytes: Uint8Array, at: number) => boolean {
  const { spans, unplaced } = select(regionList(regions), header.dictionary);
  return (bytes, at) => {
    const [contig, start] = [int32(bytes, at + CONTIG), int32(bytes, at + START)];
    if (contig < 0) return unplaced;
    // Spans are sorted and apart, so only the first that ends after the start can decide.
    let [low, high] = [0, spans.length];
    while (low < high) {
      const middle = (low + high) >>> 1, span = spans[middle]!;
      if (span.contig < contig || (span.contig === contig && span.end <= start)) low = middle + 1;
      else high = middle;
    }
    return spans[low]?.contig === contig && spans[low]!.start < indexedEndOf(bytes, at);
  };
}
