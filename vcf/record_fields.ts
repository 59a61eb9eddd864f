/** Plain data as the line of a record. */

import { checkInteger, quote } from "../internal/errors.ts";
import { Genotype } from "./genotype.ts";
import { genotypeOf } from "./genotype_arrays.ts";
import type { VcfHeader } from "./header.ts";
import { ALT, CHROM, FILTER, FORMAT, ID, INFO, POS, QUAL, REF, SAMPLES } from "./line.ts";
import { indexOfSample } from "./samples.ts";
import { stringifyNumber, stringifyValue, type VcfValue } from "./values.ts";

/** The values of one sample by key. `GT` is text such as `0/1`, or a {@linkcode Genotype}. */
export type VcfSampleFields = Readonly<Record<string, VcfValue | Genotype | undefined>>;

/** A variant as plain data. The fields are those of {@linkcode VcfRecord}. */
export interface VcfFields {
  /** `CHROM`. */
  contig: string;
  /** `POS` less one, so 0-based. */
  start: number;
  /** `ID`. Default: none. */
  ids?: readonly string[];
  /** `REF`. */
  ref: string;
  /** `ALT`. Default: none. */
  alts?: readonly string[];
  /** `QUAL`. Default: missing. */
  quality?: number;
  /** `FILTER`: `["PASS"]`, or the filters that it failed. Default: none, for not filtered. */
  filters?: readonly string[];
  /** `INFO`. A key that is `undefined` or `false` is left out. */
  info?: Readonly<Record<string, VcfValue | undefined>>;
  /** `FORMAT`: the keys that the samples have, in order. Default: all that any has, `GT` first. */
  format?: readonly string[];
  /** The samples' values: in the header's order, or by name. What is not given is missing. */
  samples?: readonly (VcfSampleFields | undefined)[] | Readonly<Record<string, VcfSampleFields>>;
}

function word(name: string, text: unknown, forbidden: RegExp): string {
  if (typeof text === "string" && text !== "" && !forbidden.test(text)) return text;
  const got = typeof text === "string" ? quote(text) : String(text);
  throw new TypeError(`Cannot use ${name}: got ${got}, expected text without spaces or separators`);
}

function list(name: string, items: readonly string[] = [], separator: string): string {
  if (!Array.isArray(items)) {
    throw new TypeError(`Cannot use ${name}: got ${quote(String(items))}, expected an array`);
  }
  const forbidden = separator === ";" ? /[\s;]/ : /[\s,]/;
  return items.map((item) => word(name, item, forbidden)).join(separator) || ".";
}

/** Returns a line with the fields that are given. `base` is the columns of one to take the rest from. */
export function lineOf(header: VcfHeader, fields: Partial<VcfFields>, base?: string[]): string {
  if (typeof fields !== "object" || fields === null) {
    throw new TypeError(`Cannot make a variant of ${quote(String(fields))}: expected an object`);
  }
  const columns = base?.slice(0, FORMAT) ?? new Array<string>(FORMAT).fill(".");
  const required = base ? {} : { contig: undefined, start: undefined, ref: undefined };
  for (const key of Object.keys({ ...required, ...fields })) {
    if (key === "contig") columns[CHROM] = word(key, fields.contig, /^#|\s/);
    else if (key === "start") {
      columns[POS] = String(checkInteger(key, fields.start!, -1, 2 ** 53 - 2) + 1);
    } else if (key === "ids") columns[ID] = list(key, fields.ids, ";");
    else if (key === "ref") columns[REF] = word(key, fields.ref, /[\s,]/);
    else if (key === "alts") columns[ALT] = list(key, fields.alts, ",");
    else if (key === "quality") columns[QUAL] = qualityText(fields.quality);
    else if (key === "filters") columns[FILTER] = list(key, fields.filters, ";");
    else if (key === "info") {
      columns[INFO] = editedInfo(header, fields.info ? columns[INFO]! : ".", fields.info ?? {});
    } else if (key !== "format" && key !== "samples") {
      throw new TypeError(`Cannot make a variant: it has no field ${quote(key)}`);
    }
  }
  const isKept = base && !("format" in fields || "samples" in fields);
  return columns.concat(isKept ? base.slice(FORMAT) : sampleColumns(header, fields, base)).join(
    "\t",
  );
}

function qualityText(quality: unknown): string {
  if (quality === undefined || quality === null) return ".";
  if (typeof quality === "number") return stringifyNumber(quality);
  throw new TypeError(`Cannot use quality: got ${quote(String(quality))}, expected a number`);
}

/** Sets and removes keys in the text of INFO. The others stay as written, and where they are. */
export function editedInfo(
  header: VcfHeader,
  text: string,
  changes: NonNullable<VcfFields["info"]>,
): string {
  let entries = text === "." || text === "" ? [] : text.split(";");
  for (const [key, value] of Object.entries(changes)) {
    word("a key of info", key, /[\s;=]/);
    const isKey = (entry: string): boolean => entry === key || entry.startsWith(`${key}=`);
    const place = entries.findIndex(isKey);
    if (place >= 0) entries = entries.filter((entry) => !isKey(entry));
    if (value === undefined || value === false) continue;
    const type = value === true && header.infoField(key)?.type;
    if (type && type !== "Flag") {
      throw new TypeError(`Cannot set INFO/${key}: got true, expected a value of the type ${type}`);
    }
    const entry = value === true ? key : `${key}=${stringifyValue(header, "INFO", key, value)}`;
    entries.splice(place < 0 ? entries.length : place, 0, entry);
  }
  return entries.join(";") || ".";
}

function byIndex(
  header: VcfHeader,
  samples: VcfFields["samples"] = [],
): readonly (VcfSampleFields | undefined)[] {
  if (!Array.isArray(samples)) {
    const all: (VcfSampleFields | undefined)[] = [];
    for (const [name, values] of Object.entries(samples)) all[indexOfSample(header, name)] = values;
    return all;
  }
  if (samples.length === 0 || samples.length === header.samples.length) return samples;
  throw new TypeError(
    `Cannot make a variant with ${samples.length} samples: its header has ${header.samples.length}`,
  );
}

function sampleText(header: VcfHeader, key: string, value: VcfSampleFields[string]): string {
  if (key !== "GT" || value === undefined || value === null) {
    return stringifyValue(header, "FORMAT", key, value);
  }
  try {
    if (!(value instanceof Genotype)) genotypeOf(String(value));
    return String(value) || ".";
  } catch (error) {
    throw new TypeError((error as Error).message);
  }
}

/** Returns FORMAT and the samples. Values that are not named keep their text. */
function sampleColumns(
  header: VcfHeader,
  fields: Partial<VcfFields>,
  base: string[] = [],
): string[] {
  const changes = byIndex(header, fields.samples);
  if (header.samples.length === 0) return [];
  const isReset = "samples" in fields && !fields.samples;
  const old = isReset || (base[FORMAT] ?? ".") === "." ? [] : base[FORMAT]!.split(":");
  const named = new Set(old);
  for (const values of changes) {
    for (const key in values) {
      if (values[key] === undefined) continue;
      if (fields.format?.includes(key) ?? true) named.add(key);
      else throw new TypeError(`Cannot set FORMAT/${key}: it is not in \`format\``);
    }
  }
  // GT must come first, and LAA before the fields that depend on it.
  const rank = (key: string): number => key === "GT" ? 0 : key === "LAA" ? 1 : 2;
  const keys = fields.format ?? [...named].sort((a, b) => rank(a) - rank(b));
  const places = keys.map((key) => old.indexOf(word("a key of format", key, /[\s:]/)));
  const samples = header.samples.map((_, i) => {
    const texts = base[SAMPLES + i]?.split(":") ?? [];
    const values = changes[i] ?? {};
    if (typeof values !== "object") {
      throw new TypeError(
        `Cannot use a sample: got ${
          quote(String(values))
        }, expected an object such as { GT: "0/1" }`,
      );
    }
    return keys.map((key, k) =>
      Object.hasOwn(values, key) ? sampleText(header, key, values[key]) : texts[places[k]!] ?? "."
    )
      .join(":") || ".";
  });
  return [keys.join(":") || ".", ...samples];
}
