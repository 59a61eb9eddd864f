import { ParseError, quote } from "../internal/errors.ts";
import type { Contig } from "../region/contig.ts";
import { SequenceDictionary } from "../region/dictionary.ts";
import { COLUMNS, DEFAULT_VERSION, edited, kindOf } from "./_header_edits.ts";
import {
  parseContig,
  parseField,
  parseFilter,
  parseMeta,
  type VcfField,
  type VcfFilter,
  type VcfMeta,
} from "./header_lines.ts";

/** The parts of a {@linkcode VcfHeader}. */
export interface VcfHeaderFields {
  /** The version of the format. Default: `"4.3"`. */
  version?: string;
  /** The contigs. A length of 0 is unknown. */
  dictionary?: Iterable<Contig>;
  /** The keys of `INFO`. */
  infoFields?: readonly VcfField[];
  /** The keys of `FORMAT`, which samples have values of. */
  formatFields?: readonly VcfField[];
  /** The codes of `FILTER`. */
  filters?: readonly VcfFilter[];
  /** The names of the samples. */
  samples?: readonly string[];
  /** All other lines. */
  meta?: readonly VcfMeta[];
}

const EMPTY = [`##fileformat=VCFv${DEFAULT_VERSION}`, COLUMNS];

/**
 * The header of VCF or BCF. It does not change, and it keeps its text as written, even where that
 * breaks the specification's rules. Of two lines with one ID, the first counts.
 *
 * @example Usage
 * ```ts
 * import { VcfHeader } from "@seqs/bio/vcf";
 * import assert from "node:assert/strict";
 *
 * const header = new VcfHeader({ dictionary: [{ name: "chr1", length: 4000 }], samples: ["ann"] });
 * const edited = header.with({
 *   infoFields: [...header.infoFields, { id: "DP", number: 1, type: "Integer", description: "Depth" }],
 * });
 * assert.equal(edited.infoField("DP")?.type, "Integer");
 * assert.match(edited.text, /^##INFO=<ID=DP,Number=1,Type=Integer,Description="Depth">$/m);
 * ```
 */
export class VcfHeader {
  /** All its lines, each with a line feed. The last is the one that starts with `#CHROM`. */
  readonly text: string;
  /** Its lines but the contigs', of which there may be a million. */
  #lines: readonly string[];
  #version: string | undefined;
  #samples: readonly string[];
  #sampleIndexes = new Map<string, number>();
  #dictionary: SequenceDictionary | undefined;
  #info: Map<string, VcfField> | undefined;
  #format: Map<string, VcfField> | undefined;

  /** Takes text or parts. Text that is no header at all is a `ParseError`. */
  constructor(header: string | VcfHeaderFields = {}) {
    if (header instanceof VcfHeader) header = header.text;
    const text = typeof header === "string" ? header : edited(EMPTY, header).join("\n");
    const parts = plainParts(text) ?? tidiedParts(text);
    this.#samples = Object.freeze(parts.samples);
    this.#samples.forEach((name, index) => this.#sampleIndexes.set(name, index));
    this.text = parts.text;
    this.#lines = this.text.match(/(?<![^\n])(?!##contig=)[^\n]+/g)!;
    this.#version = /^##fileformat=VCFv?(\S+)/m.exec(this.text)?.[1];
    Object.freeze(this);
  }

  /** The version of the format, such as `"4.3"`. */
  get version(): string | undefined {
    return this.#version;
  }

  /** The names of the samples, in the order of their columns. */
  get samples(): readonly string[] {
    return this.#samples;
  }

  /** The contigs of the `##contig` lines. A length of 0 is unknown. Records may be on others. */
  get dictionary(): SequenceDictionary {
    return this.#dictionary ??= new SequenceDictionary(
      this.#declared("contig", parseContig, ({ name }) => name).values(),
    );
  }

  /** The `##INFO` lines. */
  get infoFields(): readonly VcfField[] {
    return [...(this.#info ??= this.#declared("INFO", parseField, idOf)).values()];
  }

  /** The `##FORMAT` lines. */
  get formatFields(): readonly VcfField[] {
    return [...(this.#format ??= this.#declared("FORMAT", parseField, idOf)).values()];
  }

  /** The `##FILTER` lines. */
  get filters(): readonly VcfFilter[] {
    return [...this.#declared("FILTER", parseFilter, idOf).values()];
  }

  /** All other `##` lines but the version's. */
  get meta(): readonly VcfMeta[] {
    return this.#lines.filter((line) => kindOf(line) === "meta").map(parseMeta);
  }

  /** Returns what is declared of a key of `INFO`. */
  infoField(id: string): VcfField | undefined {
    return (this.#info ??= this.#declared("INFO", parseField, idOf)).get(id);
  }

  /** Returns what is declared of a key of `FORMAT`. */
  formatField(id: string): VcfField | undefined {
    return (this.#format ??= this.#declared("FORMAT", parseField, idOf)).get(id);
  }

  /** Returns the 0-based index of a sample, or -1. */
  sampleIndex(name: string): number {
    return this.#sampleIndexes.get(name) ?? -1;
  }

  #allLines(): string[] {
    return this.text.slice(0, -1).split("\n");
  }

  #declared<T>(
    kind: string,
    parse: (line: string) => T | undefined,
    nameOf: (item: T) => string,
  ): Map<string, T> {
    const items = new Map<string, T>();
    for (const line of kind === "contig" ? this.#allLines() : this.#lines) {
      const item = kindOf(line) === kind ? parse(line) : undefined;
      if (item && !items.has(nameOf(item))) items.set(nameOf(item), item);
    }
    return items;
  }

  /** Returns a copy with some parts replaced, or removed by `undefined`. Other lines stay as written. */
  with(changes: VcfHeaderFields): VcfHeader {
    return new VcfHeader(edited(this.#allLines(), changes).join("\n"));
  }

  /** Returns its parts as plain data. */
  toObject(): VcfHeaderFields {
    const { version, meta, dictionary, filters, infoFields, formatFields, samples } = this;
    return {
      version,
      meta,
      dictionary: dictionary.contigs,
      filters,
      infoFields,
      formatFields,
      samples,
    };
  }

  /** Returns its text. */
  toString(): string {
    return this.text;
  }
}

const idOf = ({ id }: { id: string }): string => id;

interface Parts {
  text: string;
  samples: string[];
}

/** Takes a sound text that is all `##` lines up to its last, with no string made for each. */
function plainParts(given: string): Parts | undefined {
  const text = given.endsWith("\n") ? given : `${given}\n`;
  const last = text.slice(text.search(/\n(?!##)/) + 1, -1);
  if (!text.startsWith("##") || /[\r\0]/.test(text) || !/^#CHROM[^\n]*$/.test(last)) return;
  try {
    return { text, samples: samplesOf([last]) };
  } catch {
    // The fault is met again, with its line.
  }
}

function tidiedParts(text: string): Parts {
  const lines = text.split(/\r\n?|\n/);
  const samples = samplesOf(lines);
  const kept = lines.filter((line) => /^#(#|CHROM)/i.test(line));
  if (kept.length === 0) kept.push(...EMPTY);
  if (kindOf(kept.at(-1)!) !== "#CHROM") kept.push(COLUMNS);
  return { text: `${kept.join("\n")}\n`, samples };
}

/** Checks that the lines are a header, and returns the samples of the last. */
function samplesOf(lines: readonly string[]): string[] {
  let samples: string[] | undefined;
  lines.forEach((line, index) => {
    const fault = (reason: string): ParseError =>
      new ParseError("invalid-header", `Cannot parse the header: ${reason}`, { line: index + 1 });
    if (line.trim() === "") return;
    if (samples) throw fault(`got ${quote(line)} after the #CHROM line, which is its last`);
    if (line.includes("\0") || line[0] !== "#") {
      throw fault(`got ${quote(line)}, expected a line of text that starts with ## or #CHROM`);
    }
    if (!/^#CHROM/i.test(line)) return;
    const columns = line.trimEnd().split("\t");
    const expected = `${COLUMNS}\tFORMAT`.split("\t").slice(0, Math.max(columns.length, 8));
    if (expected.some((name, i) => columns[i]?.trim().toUpperCase() !== name)) {
      throw fault(`got ${quote(line)}, expected ${expected.join(" ")} with tabs between`);
    }
    const seen = new Set<string>();
    const again = (samples = columns.slice(9)).find((name) => seen.size === seen.add(name).size);
    if (again !== undefined) throw fault(`two samples have the name ${quote(again)}`);
  });
  return samples ?? [];
}
