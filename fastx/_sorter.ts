import { checkInteger, ParseError, quote } from "../internal/errors.ts";
import type { Batch } from "../io/batch.ts";
import { reverseComplement } from "../sequence/complement.ts";
import { type Finder, fitted, inBases, inName } from "./_barcode_finder.ts";
import { type Barcode, BarcodeMatcher, NO_MATCH } from "./_barcode_matcher.ts";
import { type Cutter, narrow } from "./_cutter.ts";
import type { DemultiplexOptions } from "./demultiplex.ts";
import { barcodeParts, type SampleBarcode } from "./read_barcodes.ts";

/** How many reads one sample got. Mates count as one. */
export interface SampleCount {
  /** The sample's name. */
  name: string;
  /** Its barcodes, as they were looked for. */
  barcodes: string[];
  /** The reads that matched. */
  reads: number;
  /** Those among them that had no mismatch. */
  exact: number;
}

/** Tells which sample each read belongs to, and counts them. */
export class Sorter {
  readonly samples: SampleCount[] = [];
  unmatched = 0;
  #barcodes: Barcode[] = [];
  #matcher: BarcodeMatcher;
  #find: Finder;
  #cutter: Cutter;
  #options: DemultiplexOptions;
  #short = 0;
  #firstShort: ParseError | undefined;
  #firstUnmatched: ParseError | undefined;

  constructor(samples: Iterable<SampleBarcode>, cutter: Cutter, options: DemultiplexOptions) {
    this.#cutter = cutter;
    this.#options = options;
    const mismatches = checkInteger("mismatches", options.mismatches ?? 1, 0, 16);
    const segments = cutter.parts("B");
    this.#collect(samples);
    const parts = this.#barcodes.reduce((most, { parts }) => Math.max(most, parts.length), 0);
    if (parts === 0) throw new RangeError("Cannot demultiplex: there are no samples");
    // A single index among dual ones leaves the second free.
    for (const barcode of this.#barcodes) {
      while (barcode.parts.length < parts) barcode.parts.push("");
    }
    if (options.revcompIndex2 && parts < 2) {
      throw new TypeError("Cannot use revcompIndex2: no barcode has a second index");
    }
    if (options.tag && options.readStructure === undefined) {
      throw new TypeError("Cannot use tag: it needs a read structure, such as 8B+T");
    }
    if (options.inline) {
      if (options.readStructure !== undefined) {
        throw new TypeError("Cannot use inline: a read structure says where barcodes are already");
      }
      if (parts > cutter.structures.length) {
        throw new TypeError(`Cannot use inline: barcodes in ${parts} parts need as many mates`);
      }
      this.#find = inBases(Array.from({ length: parts }, (_, mate) => ({ mate, start: 0 })));
    } else if (segments.length > 0) {
      this.#barcodes = this.#barcodes.map((barcode) => fitted(barcode, segments));
      this.#find = inBases(segments);
    } else this.#find = inName(parts);
    this.#matcher = new BarcodeMatcher(this.#barcodes, mismatches);
  }

  #collect(samples: Iterable<SampleBarcode>): void {
    const numbers = new Map<string, number>();
    for (const { name, barcode } of samples) {
      const parts = typeof barcode === "string" ? barcodeParts(barcode) : undefined;
      if (!parts || typeof name !== "string" || name === "") {
        throw new TypeError(
          `Cannot use sample ${quote(`${name}`)} with barcode ${quote(`${barcode}`)}: expected a ` +
            "name, and bases such as ACGT or ACGT+TTGA",
        );
      }
      if (this.#options.revcompIndex2 && parts[1]) parts[1] = reverseComplement(parts[1]);
      if (!numbers.has(name)) {
        numbers.set(name, this.samples.push({ name, barcodes: [], reads: 0, exact: 0 }) - 1);
      }
      const sample = numbers.get(name)!;
      const { barcodes } = this.samples[sample]!;
      const text = parts.join("+");
      // A sheet repeats its rows for each lane.
      if (barcodes.includes(text)) continue;
      if (barcodes.push(text) > 1 && !this.#options.pool) {
        const reason = `Cannot give sample ${quote(name)} both ${barcodes.join(" and ")}: rename ` +
          "one, or allow it with the `pool` option";
        throw new ParseError("sample-name", reason);
      }
      this.#barcodes.push({ name, sample, parts });
    }
  }

  /** Returns the sample of the mates from `first` on, or -1. An `inline` barcode is cut off. */
  sort(batch: Batch, first: number): number {
    const short = this.#cutter.findShort(batch, first);
    if (short >= 0) {
      this.#firstShort ??= batch.error(short, "too-short", this.#cutter.shortfall(batch, short));
      this.#short++;
      this.unmatched++;
      return -1;
    }
    this.#find(this.#matcher, batch, first);
    const match = this.#matcher.match();
    if (match === NO_MATCH) {
      this.#firstUnmatched ??= batch.error(first, "no-match", this.#matcher.seen);
      this.unmatched++;
      return -1;
    }
    const { sample, parts } = this.#barcodes[match >> 1]!;
    const count = this.samples[sample]!;
    count.reads++;
    count.exact += ~match & 1;
    for (let mate = 0; this.#options.inline && mate < parts.length; mate++) {
      narrow(batch, first + mate, parts[mate]!.length);
    }
    return sample;
  }

  /** Warns of what the counts alone would not explain. */
  finish(): void {
    const warn = (first: ParseError | undefined, lead: string): void =>
      first && this.#options.onWarning?.(new ParseError(first.code, lead + first.reason, first));
    warn(
      this.#firstShort,
      `Left ${this.#short} unmatched as too short, of which this is the first: `,
    );
    if (this.samples.some(({ reads }) => reads > 0)) return;
    warn(this.#firstUnmatched, "No read matches any barcode. Where one should be, this read has ");
  }
}
