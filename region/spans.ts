import type { SequenceDictionary } from "./dictionary.ts";
import { type RegionLike, resolveRegion } from "./region.ts";

/** A 0-based, half-open stretch of a contig, by its index. `end` may be `Infinity`. */
export interface Span {
  contig: number;
  start: number;
  end: number;
}

/** What a query asks for. */
export interface Selection {
  /** Sorted, apart and not empty. */
  spans: Span[];
  unplaced: boolean;
}

/** Takes one region or several. */
export function regionList(regions: RegionLike | Iterable<RegionLike>): RegionLike[] {
  const isMany = typeof regions === "object" && regions !== null && Symbol.iterator in regions;
  return isMany ? [...regions] : [regions as RegionLike];
}

/** As in samtools, `*` stands for the records with no contig, and `.` for all. */
export function select(regions: readonly RegionLike[], dictionary: SequenceDictionary): Selection {
  const all: Span[] = [];
  let unplaced = false;
  for (const region of regions) {
    const isAll = region === "." && !dictionary.has(region);
    for (const span of isAll ? everyContig(dictionary) : []) all.push(span);
    if (isAll || region === "*") unplaced = true;
    else all.push(spanOf(region, dictionary));
  }
  const spans: Span[] = [];
  for (const span of all.sort((a, b) => a.contig - b.contig || a.start - b.start)) {
    const last = spans.at(-1);
    if (last?.contig === span.contig && span.start <= last.end) {
      last.end = Math.max(last.end, span.end);
    } else if (span.start < span.end) spans.push(span);
  }
  return { spans, unplaced };
}

export function* everyContig({ size }: SequenceDictionary): Generator<Span, void> {
  for (let contig = 0; contig < size; contig++) yield wholeContig(contig);
}

export function wholeContig(contig: number): Span {
  return { contig, start: 0, end: Infinity };
}

/** A region with no end runs on past its contig's, as the reads of a circular one do. */
function spanOf(region: RegionLike, dictionary: SequenceDictionary): Span {
  const { contig, start, end } = resolveRegion(region, dictionary);
  const hasEnd = typeof region === "string"
    ? !dictionary.has(region) && /:[^:]*-[\d,]+$/.test(region)
    : Number.isFinite(region.end);
  return { contig: dictionary.indexOf(contig), start, end: hasEnd ? end : Infinity };
}
