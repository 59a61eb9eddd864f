/** The columns of samples: finding them by name, and reading their values. */

import { checkInteger, quote } from "../internal/errors.ts";
import { nearest } from "../internal/nearest.ts";
import { spreadLocal } from "./_local_alleles.ts";
import { genotypeOf } from "./genotype_arrays.ts";
import type { VcfHeader } from "./header.ts";
import { ALT, FORMAT, type Line } from "./line.ts";
import { fieldOf, type ValueParser, valueParser, type VcfValue } from "./values.ts";

/** Returns the 0-based index of a sample, or throws a `RangeError`. */
export function indexOfSample(header: VcfHeader, sample: string | number): number {
  if (typeof sample === "number") {
    return checkInteger("sample", sample, 0, header.samples.length - 1);
  }
  const index = header.sampleIndex(sample);
  if (index >= 0) return index;
  const near = nearest(sample, header.samples);
  const hint = near ? `. Did you mean ${quote(near)}?` : "";
  throw new RangeError(`Cannot find the sample ${quote(sample)} in the header${hint}`);
}

/** Returns the field at a 0-based place in a sample's column, unless it was dropped. */
function fieldAt(column: string, place: number): string | undefined {
  let start = 0;
  while (place-- > 0) if ((start = column.indexOf(":", start) + 1) === 0) return;
  const end = column.indexOf(":", start);
  return end < 0 ? column.slice(start) : column.slice(start, end);
}

/** The samples of one record, cut into columns once. */
export class SampleColumns {
  readonly keys: string[];
  readonly columns: string[];
  #line: Line;
  #header: VcfHeader;
  #parsers: ValueParser[] = [];

  /** `line` is for this record alone. */
  constructor(line: Line, header: VcfHeader) {
    this.keys = line.list(FORMAT, ":");
    this.columns = line.samples();
    this.#line = line;
    this.#header = header;
  }

  /** A field dropped from the end of a sample is missing. */
  value(sample: number, key: string): VcfValue | undefined {
    const place = this.keys.indexOf(key);
    const text = place < 0 ? undefined : fieldAt(this.columns[sample]!, place) ?? ".";
    try {
      if (text === undefined || text === ".") return this.#fromLocal(sample, key) ?? (text && null);
      return (this.#parsers[place] ??= valueParser(this.#header, "FORMAT", key))(text);
    } catch (error) {
      throw this.#line.placed(error, this.#header.samples[sample]);
    }
  }

  values(sample: number): Record<string, VcfValue> {
    return Object.fromEntries(this.keys.map((key) => [key, this.value(sample, key) ?? null]));
  }

  /** Makes `AD` of `LAD`, and the like. */
  #fromLocal(sample: number, key: string): VcfValue | undefined {
    if (!this.keys.includes("LAA") || !this.keys.includes(`L${key}`)) return;
    const values = this.value(sample, `L${key}`);
    // Before version 4.5, a header had no way to say that a key is local.
    const whole = fieldOf(this.#header, "FORMAT", key)?.number;
    const declared = fieldOf(this.#header, "FORMAT", `L${key}`)?.number;
    const number = declared === "." ? `L${whole}` : declared;
    if (number !== "LA" && number !== "LR" && number !== "LG") return;
    if (!Array.isArray(values)) return null;
    const genotype = this.value(sample, "GT");
    const ploidy = genotype ? genotypeOf(String(genotype)).ploidy : 2;
    const alleles = this.#line.list(ALT, ",").length + 1;
    const spread = spreadLocal(values, number, this.value(sample, "LAA"), { alleles, ploidy });
    if (spread) return spread;
    const reason = `Cannot read FORMAT/${key}: the values of L${key} do not fit the alleles of LAA`;
    throw this.#line.error("invalid-value", reason, this.#header.samples[sample]);
  }
}
