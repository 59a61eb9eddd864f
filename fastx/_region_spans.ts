import { ParseError, quote } from "../internal/errors.ts";
import type { Batch } from "../io/batch.ts";
import { SequenceDictionary } from "../region/dictionary.ts";
import { parseRegion, type Region, type RegionLike, resolveRegion } from "../region/region.ts";
import type { MaskOptions } from "./mask.ts";

/** Takes a stretch of a record, 0-based and half-open. */
export type Paint = (start: number, end: number) => void;

interface Wanted {
  spans: [start: number, end: number][];
  /** The furthest that a region reaches, open ends aside. */
  reach: number;
  seen: boolean;
}

/** How many other IDs are kept, to suggest one for a name that matched none. */
const MOST_NAMES = 5000;

/**
 * Regions by the IDs of records that stream past. What a string with a colon means depends on which
 * IDs exist, so it is kept under both readings, and judged when all have been seen.
 */
export class RegionSpans {
  #wanted = new Map<string, Wanted>();
  /** Each string, and one object for each contig, with the names that it may be about. */
  #given: [region: RegionLike, names: string[]][] = [];
  #others = new Set<string>();
  #options: MaskOptions;
  #spans: Wanted["spans"] = [];
  #current: Wanted | undefined;
  /** The first of `#spans` that may reach into the next piece. */
  #next = 0;

  constructor(regions: RegionLike | Iterable<RegionLike>, options: MaskOptions) {
    this.#options = options;
    const isMany = typeof regions === "object" && regions !== null && Symbol.iterator in regions;
    const contigs = new Map<string, SequenceDictionary>();
    for (const region of isMany ? regions : [regions]) {
      if (typeof region === "string") {
        this.#addText(region);
        continue;
      }
      const name = String(region?.contig);
      if (!contigs.has(name)) {
        contigs.set(name, new SequenceDictionary([{ name, length: 0 }]));
        this.#given.push([region, [name]]);
      }
      const { start } = resolveRegion(region, contigs.get(name)!);
      this.#add(name, start, region.end ?? Infinity);
    }
    for (const wanted of this.#wanted.values()) wanted.spans = merged(wanted.spans);
  }

  #addText(text: string): void {
    const names = [text];
    this.#add(text, 0, Infinity);
    const { contig, start, end } = parseNow(text);
    if (contig !== text) this.#add(names[1] = contig, start, end);
    this.#given.push([text, names]);
  }

  #add(name: string, start: number, end: number): void {
    let wanted = this.#wanted.get(name);
    if (!wanted) this.#wanted.set(name, wanted = { spans: [], reach: 0, seen: false });
    wanted.spans.push([start, end]);
    wanted.reach = Math.max(wanted.reach, end < Infinity ? end : start && start + 1);
  }

  /** Paints the regions of a record, or of a piece of it, counted from that piece's start. */
  find(batch: Batch, index: number, paint: Paint): void {
    const to = batch.recordLength(index);
    const from = to - batch.size(index);
    if (from === 0) this.#begin(batch.id(index));
    for (const spans = this.#spans; this.#next < spans.length; this.#next++) {
      const [start, end] = spans[this.#next]!;
      if (start < to) paint(Math.max(start, from) - from, Math.min(end, to) - from);
      if (end > to) break;
    }
    const reach = this.#current?.reach ?? 0;
    if (index >= batch.finished || reach <= to) return;
    const reason = `A region reaches base ${reach} of ${quote(batch.id(index))}, which has ${to}`;
    this.#options.onWarning?.(batch.error(index, "region-past-end", reason));
  }

  #begin(id: string): void {
    const wanted = this.#current = this.#wanted.get(id);
    if (wanted) wanted.seen = true;
    else if (this.#others.size < MOST_NAMES) this.#others.add(id);
    this.#spans = wanted?.spans ?? [];
    if (this.#options.outside) {
      const edges = [0, ...this.#spans.flat(), Infinity];
      this.#spans = Array.from({ length: edges.length / 2 }, (_, i) => [
        edges[2 * i]!,
        edges[2 * i + 1]!,
      ]);
    }
    this.#next = 0;
  }

  /** Throws for a region that fitted no record, or that had two meanings. */
  finish(): void {
    const seen = [...this.#wanted].filter(([, { seen }]) => seen).map(([name]) => name);
    const names = [...seen, ...this.#others];
    const dictionary = new SequenceDictionary(names.map((name) => ({ name, length: 0 })));
    for (const [region, readings] of this.#given) {
      if (readings.filter((name) => dictionary.has(name)).length === 1) continue;
      try {
        resolveRegion(region, dictionary);
      } catch (error) {
        const { message } = error as Error;
        if (!message.startsWith("Cannot find")) throw new ParseError("region", message);
        const { allowUnknownContigs, onWarning } = this.#options;
        const advice = `${
          /\?$/.test(message) ? "" : "."
        } The \`allowUnknownContigs\` option allows that`;
        if (!allowUnknownContigs) throw new ParseError("unknown-contig", message + advice);
        onWarning?.(new ParseError("unknown-contig", message));
      }
    }
  }
}

/** A slip such as `chr1:0-100` could be a whole ID, but only the end of the input would tell. */
function parseNow(text: string): Region {
  try {
    return parseRegion(text);
  } catch (error) {
    if (!/^[^{].*:/.test(text)) throw error;
    throw new RangeError(`${(error as Error).message}. If it is a whole ID, put it in braces`);
  }
}

function merged(spans: Wanted["spans"]): Wanted["spans"] {
  const apart: Wanted["spans"] = [];
  for (const span of spans.sort((a, b) => a[0] - b[0])) {
    const last = apart.at(-1);
    if (last && span[0] <= last[1]) last[1] = Math.max(last[1], span[1]);
    else apart.push(span);
  }
  return apart;
}
