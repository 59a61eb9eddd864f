import { decodeText, encodeText } from "../internal/text.ts";
import type { Genotype } from "./genotype.ts";
import {
  type GenotypeArrays,
  genotypeArraysOf,
  genotypeOf,
  genotypesOf,
} from "./genotype_arrays.ts";
import { VcfHeader } from "./header.ts";
import { type VariantKind, variantKind } from "./kind.ts";
import { ALT, CHROM, FILTER, FORMAT, ID, INFO, Line, REF } from "./line.ts";
import { LineBuilder, samplePlaces } from "./line_builder.ts";
import { lineOf, type VcfFields } from "./record_fields.ts";
import { indexOfSample, SampleColumns } from "./samples.ts";
import { valueParser, type VcfValue } from "./values.ts";

let emptyHeader: VcfHeader | undefined;
/** The bytes for the next record to be constructed, which is how readers get past the checks. */
let adopted: Uint8Array | undefined;
/** On the record last asked about. */
const shared = /* @__PURE__ */ new Line();

/** Wraps the bytes of one sound line, which nothing may change afterwards. */
export function recordOf(bytes: Uint8Array, header: VcfHeader): VcfRecord {
  adopted = bytes;
  return new VcfRecord(undefined!, header);
}

/**
 * One site of VCF or BCF. It does not change, and stays valid for ever. Each field is decoded when
 * you ask for it, and a value that is not of its declared type is a `ParseError` then.
 *
 * @example Usage
 * ```ts
 * import { VcfHeader, VcfRecord } from "@seqs/bio/vcf";
 * import assert from "node:assert/strict";
 *
 * const record = new VcfRecord(
 *   { contig: "chr1", start: 99, ref: "AC", alts: ["A"], samples: { ann: { GT: "0/1", DP: 9 } } },
 *   new VcfHeader({ samples: ["ann"] }),
 * );
 * assert.deepEqual([record.end, record.kinds, record.genotype("ann")?.isHet], [101, ["deletion"], true]);
 *
 * const passed = record.with({ filters: ["PASS"], info: { AF: [0.5] } });
 * assert.equal(String(passed), "chr1\t100\t.\tAC\tA\t.\tPASS\tAF=0.5\tGT:DP\t0/1:9");
 * ```
 */
export class VcfRecord {
  /** Its line of VCF, without the line feed. Do not change it. */
  readonly bytes: Uint8Array;
  /** The header that names its samples and types its values. */
  readonly header: VcfHeader;
  #columns: SampleColumns | undefined;

  /** Makes a record, or throws if it would not read back. One with no samples needs no header. */
  constructor(fields: VcfFields, header: VcfHeader = emptyHeader ??= new VcfHeader()) {
    this.bytes = adopted ??
      (fields instanceof VcfRecord
        ? fields.with({ header }).bytes
        : encodeText(lineOf(checkHeader(header), fields)));
    adopted = undefined;
    this.header = header;
    Object.freeze(this);
  }

  get #line(): Line {
    return shared.bytes === this.bytes ? shared : shared.moveTo(this.bytes, 0, this.bytes.length);
  }

  get #samples(): SampleColumns {
    return this.#columns ??= new SampleColumns(
      new Line().moveTo(this.bytes, 0, this.bytes.length),
      this.header,
    );
  }

  /** `CHROM`: the contig that it is on. */
  get contig(): string {
    return this.#line.text(CHROM);
  }

  /** `POS` less one: the 0-based position of the first base of REF. A telomere may be at -1. */
  get start(): number {
    return this.#line.start();
  }

  /** The 0-based position after the last base that it covers: by REF, `END`, `SVLEN` or `LEN`. */
  get end(): number {
    return this.#line.reach(this.header);
  }

  /** `ID`: its names, such as `rs6054257`. */
  get ids(): string[] {
    return this.#line.list(ID, ";");
  }

  /** `REF`: the bases of the reference. */
  get ref(): string {
    return this.#line.text(REF);
  }

  /** `ALT`: the other alleles. There may be none. */
  get alts(): string[] {
    return this.#line.list(ALT, ",");
  }

  /** REF and then each ALT, as genotypes number them. */
  get alleles(): string[] {
    return [this.ref, ...this.alts];
  }

  /** The kind of each ALT. */
  get kinds(): VariantKind[] {
    const { ref } = this;
    return this.alts.map((alt) => variantKind(ref, alt));
  }

  /** `QUAL`: how unlikely the call is to be wrong, as a Phred score, unless it is missing. */
  get quality(): number | undefined {
    return this.#line.quality();
  }

  /** `FILTER`: `["PASS"]`, the filters that it failed, or none if it has not been filtered. */
  get filters(): string[] {
    return this.#line.list(FILTER, ";");
  }

  /** `INFO`: all its values. For one, {@linkcode infoValue} is faster. */
  get info(): Readonly<Record<string, VcfValue>> {
    const values = new Map<string, VcfValue>();
    for (const entry of this.#line.list(INFO, ";")) {
      const key = entry.split("=", 1)[0]!;
      if (key === "" || values.has(key)) continue;
      values.set(key, key === entry || this.#typed(key, entry.slice(key.length + 1)));
    }
    return Object.freeze(Object.fromEntries([...values].filter(([, value]) => value !== false)));
  }

  /** Returns the value of a key of `INFO`, if it has it. */
  infoValue(key: string): VcfValue | undefined {
    const line = this.#line;
    const text = line.info(key);
    if (text === undefined) return;
    const value = (text === "" && this.bytes[line.findInfo(key)] !== 0x3d) ||
      this.#typed(key, text);
    return value === false ? undefined : value;
  }

  #typed(key: string, text: string): VcfValue {
    try {
      return valueParser(this.header, "INFO", key)(text);
    } catch (error) {
      throw this.#line.placed(error);
    }
  }

  /** `FORMAT`: the keys that its samples have. */
  get format(): string[] {
    return this.#line.list(FORMAT, ":");
  }

  /** The values of every sample, in the header's order. The methods below decode less. */
  get samples(): Readonly<Record<string, VcfValue>>[] {
    return this.header.samples.map((_, index) => this.sample(index));
  }

  /** Returns the values of the sample with a name or a 0-based index. `GT` is text. */
  sample(sample: string | number): Readonly<Record<string, VcfValue>> {
    return Object.freeze(this.#samples.values(indexOfSample(this.header, sample)));
  }

  /**
   * Returns one value of one sample, if the record has that key. Where it has only the key's form
   * for local alleles, such as `LAD` for `AD`, that is spread out, with `null` for the other alleles.
   */
  sampleValue(sample: string | number, key: string): VcfValue | undefined {
    return this.#samples.value(indexOfSample(this.header, sample), key);
  }

  /** Returns one value of every sample, as {@linkcode sampleValue} does. */
  sampleValues(key: string): (VcfValue | undefined)[] {
    return this.header.samples.map((_, index) => this.#samples.value(index, key));
  }

  /** Returns the genotype of the sample with a name or a 0-based index, if the record has `GT`. */
  genotype(sample: string | number): Genotype | undefined {
    const index = indexOfSample(this.header, sample);
    const text = this.#samples.value(index, "GT");
    try {
      return text === undefined ? undefined : genotypeOf(String(text ?? "."));
    } catch (error) {
      throw this.#line.placed(error, this.header.samples[index]);
    }
  }

  /** The genotype of every sample, or none if the record has no `GT`. */
  get genotypes(): Genotype[] {
    return genotypesOf(this.#line, this.header);
  }

  /** Returns all genotypes as numbers, which is fastest. Pass the last result to reuse its arrays. */
  genotypeArrays(into?: GenotypeArrays): GenotypeArrays {
    return genotypeArraysOf(this.#line, this.header, into);
  }

  /**
   * Returns a copy with some fields replaced, or reset by `undefined`. `info` and `samples` set only
   * the keys that they name, and all else keeps its text. Under another `header`, samples keep their
   * names. New `alts` do not renumber genotypes.
   */
  with(changes: Partial<VcfFields> & { header?: VcfHeader }): VcfRecord {
    const { header = this.header, ...fields } = changes;
    let { bytes } = this;
    const places = samplePlaces(this.header, checkHeader(header));
    if (places) bytes = new LineBuilder().addSamples(this.#line, places).bytes();
    if (Object.keys(fields).length === 0) return recordOf(bytes, header);
    // The samples stay in one piece unless they change.
    const line = new Line().moveTo(bytes, 0, bytes.length);
    const isWhole = "samples" in fields || "format" in fields;
    const cut = isWhole ? bytes.length : line.starts[FORMAT]! - 1;
    const head = encodeText(lineOf(header, fields, decodeText(bytes.subarray(0, cut)).split("\t")));
    const whole = new Uint8Array(head.length + bytes.length - cut);
    whole.set(head);
    whole.set(bytes.subarray(cut), head.length);
    return recordOf(whole, header);
  }

  /** Returns plain data that the constructor makes a record with the same values of. */
  toObject(): VcfFields {
    const { contig, start, ids, ref, alts, quality, filters, info } = this;
    const site = { contig, start, ids, ref, alts, quality, filters, info: { ...info } };
    if (this.header.samples.length === 0) return site;
    return { ...site, format: this.format, samples: this.samples.map((values) => ({ ...values })) };
  }

  /** In JSON it is what {@linkcode toObject} returns. */
  toJSON(): VcfFields {
    return this.toObject();
  }

  /** Returns its line of VCF, without the line feed. */
  toString(): string {
    return decodeText(this.bytes);
  }

  static {
    type Inspect = (value: unknown, options: unknown) => string;
    Object.defineProperty(this.prototype, Symbol.for("nodejs.util.inspect.custom"), {
      value(this: VcfRecord, _depth: number, options: unknown, inspect: Inspect): string {
        try {
          return `VcfRecord ${inspect(this.toObject(), options)}`;
        } catch {
          // A record with a bad value is the one that people want to see.
          return `VcfRecord ${inspect(this.toString(), options)}`;
        }
      },
    });
  }
}

export function checkHeader(header: VcfHeader): VcfHeader {
  if (header instanceof VcfHeader) return header;
  const kind = Object.prototype.toString.call(header);
  throw new TypeError(`Cannot use header: got ${kind}, expected a VcfHeader`);
}
