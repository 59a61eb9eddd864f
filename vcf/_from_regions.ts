/** Annotations that come from the regions that a record overlaps. */

import { ParseError, quote } from "../internal/errors.ts";
import type { Region } from "../region/region.ts";
import { type Copy, type Draft, parseCopy } from "./_annotation_columns.ts";
import type { VcfHeader } from "./header.ts";
import type { VcfField } from "./header_lines.ts";
import type { VcfRecord } from "./record.ts";
import { fieldOf, parseNumber, stringifyValue } from "./values.ts";

/** The regions of one contig. A region's values are at its index times the number of copies. */
interface Track {
  starts: number[];
  ends: number[];
  values: (string | undefined)[];
  /** The indexes, by start. */
  order?: Uint32Array;
  /** With `order` read as a binary search tree, the furthest end under each node. */
  reaches?: Float64Array;
}

export class FromRegions {
  readonly copies: Copy[];
  #tracks = new Map<string, Track>();
  #header!: VcfHeader;

  constructor(columns: readonly string[]) {
    this.copies = columns.map(parseCopy);
    const wrong = this.copies.find(({ to, column }) => column || to === "INFO");
    if (wrong) throw new TypeError(`Cannot set ${wrong.to} from regions: expected a key of INFO`);
  }

  /** Returns what to declare of the keys that `header` does not. */
  fields(header: VcfHeader): VcfField[] {
    return this.copies.map(({ to: id }) =>
      fieldOf(header, "INFO", id) ??
        { id, number: ".", type: "String", description: "From the regions that it overlaps" }
    );
  }

  async load(
    regions: Iterable<Region> | AsyncIterable<Region>,
    header: VcfHeader,
    signal?: AbortSignal,
  ): Promise<void> {
    this.#header = header;
    const unseen = new Set(this.copies.map(({ from }) => from));
    // Names repeat, and a copy of one does not keep the text that it was cut from.
    const shared = new Map<string | undefined, string | undefined>();
    for await (const region of regions) {
      signal?.throwIfAborted();
      const { contig, start, end } = region;
      if (typeof contig !== "string" || !(start <= end)) {
        throw new TypeError("Cannot use a region: expected a contig, a start and an end after it");
      }
      if (!this.#tracks.has(contig)) this.#tracks.set(contig, { starts: [], ends: [], values: [] });
      const track = this.#tracks.get(contig)!;
      track.starts.push(start);
      track.ends.push(end);
      for (const { to, from } of this.copies) {
        const value: unknown = Reflect.get(region, from);
        if (value !== undefined) unseen.delete(from);
        const text = this.#textOf(to, value, region);
        if (shared.size > 65_536) shared.clear();
        if (!shared.has(text)) shared.set(text, structuredClone(text));
        track.values.push(shared.get(text));
      }
    }
    for (const name of this.#tracks.size > 0 ? unseen : []) {
      throw new RangeError(`Cannot copy ${quote(name)}: no region has it`);
    }
  }

  #textOf(key: string, value: unknown, { contig, start, end }: Region): string | undefined {
    if (value === undefined || value === null || value === "." || value === "") return;
    const { type, number } = this.#header.infoField(key)!;
    if (type === "Flag") return value === false || `${value}` === "0" ? undefined : "";
    const items = Array.isArray(value) ? value : number === 1 ? [value] : `${value}`.split(",");
    const typed = items.map((item) =>
      item === "." || item === null
        ? null
        : /Integer|Float/.test(type)
        ? parseNumber(`${item}`.trim()) ?? item
        : `${item}`
    );
    try {
      return stringifyValue(this.#header, "INFO", key, typed);
    } catch (error) {
      const reason = `${(error as Error).message} (in the region ${contig}:${start + 1}-${end})`;
      throw new ParseError("invalid-value", reason);
    }
  }

  /** Tells whether the record overlaps any region. */
  apply(draft: Draft, record: VcfRecord): boolean {
    const track = this.#tracks.get(record.contig);
    const found = track ? overlapping(track, record.start, record.end) : [];
    this.copies.forEach(({ to, onlyIfMissing }, k) => {
      const texts = found.flatMap((i) => track!.values[i * this.copies.length + k] ?? []);
      if (texts.length === 0 || (onlyIfMissing && !draft.lacks(to))) return;
      const { type, number } = this.#header.infoField(to)!;
      const text = number === "." ? [...new Set(texts.join().split(","))].join() : texts[0];
      draft.info.set(to, type === "Flag" ? undefined : text);
    });
    return found.length > 0;
  }
}

/** Returns the indexes of the regions that share a base with a 0-based, half-open span, by start. */
function overlapping(track: Track, start: number, end: number): number[] {
  const { starts, ends } = track;
  const order = track.order ??= Uint32Array.from(starts.keys())
    .sort((a, b) => starts[a]! - starts[b]! || a - b);
  const measure = (from: number, to: number): number => {
    if (from >= to) return -Infinity;
    const node = (from + to) >>> 1;
    const below = Math.max(measure(from, node), measure(node + 1, to));
    return track.reaches![node] = Math.max(ends[order[node]!]!, below);
  };
  if (!track.reaches) {
    track.reaches = new Float64Array(order.length);
    measure(0, order.length);
  }
  const found: number[] = [];
  const search = (from: number, to: number): void => {
    const node = (from + to) >>> 1;
    if (from >= to || track.reaches![node]! <= start) return;
    search(from, node);
    const i = order[node]!;
    if (starts[i]! >= end) return;
    if (ends[i]! > start) found.push(i);
    search(node + 1, to);
  };
  search(0, order.length);
  return found;
}
