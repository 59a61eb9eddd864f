/** The columns that variants can be listed by. */

import { ParseError, quote } from "../internal/errors.ts";
import { nearest } from "../internal/nearest.ts";
import type { VcfHeader } from "./header.ts";
import { FORMAT, INFO, type Line } from "./line.ts";
import type { VcfRecord } from "./record.ts";
import { fieldOf, type Section } from "./values.ts";

/** A record, cut up no further than its columns need. */
export class Cut {
  readonly record: VcfRecord;
  readonly line: Line;
  #keys: string[] | undefined;
  #samples: string[][] | undefined;

  constructor(record: VcfRecord, line: Line) {
    this.record = record;
    this.line = line;
  }

  field(sample: number, key: string): string {
    const keys = this.#keys ??= this.line.list(FORMAT, ":");
    this.#samples ??= this.line.samples().map((column) => column.split(":"));
    const text = this.#samples[sample]![keys.indexOf(key)] ?? ".";
    if (text !== "." || !keys.includes(`L${key}`)) return text;
    return [this.record.sampleValue(sample, key)].flat().map((value) => value ?? ".").join();
  }
}

export interface Column {
  name: string;
  isOfSample?: boolean;
  /** As the file has it. */
  text(cut: Cut, sample: number): string;
  /** As the header types it. */
  value(cut: Cut, sample: number): unknown;
}

const SITE: Record<string, (record: VcfRecord) => unknown> = {
  CHROM: (record) => record.contig,
  POS: (record) => record.start + 1,
  ID: (record) => record.ids,
  REF: (record) => record.ref,
  ALT: (record) => record.alts,
  QUAL: (record) => record.quality,
  FILTER: (record) => record.filters,
  INFO: (record) => record.info,
  // Those above are in the order of a line's columns.
  POS0: (record) => record.start,
  END: (record) => record.end,
  KIND: (record) => record.kinds,
};

/** Returns a genotype with the alleles in place of their numbers. */
function spelled(cut: Cut, sample: number): string {
  const { alleles, header } = cut.record;
  return cut.field(sample, "GT").replace(/\d+/g, (number) => {
    if (+number < alleles.length) return alleles[+number]!;
    const reason = `Cannot spell the allele ${number}: expected up to ${alleles.length - 1}`;
    throw cut.line.error("invalid-genotype", reason, header.samples[sample]);
  });
}

export function columnOf(
  name: string,
  header: VcfHeader,
  onWarning?: (warning: ParseError) => void,
): Column {
  const place = Object.keys(SITE).indexOf(name);
  if (place >= 0) {
    const value = ({ record }: Cut): unknown => SITE[name]!(record);
    const text = (cut: Cut): string =>
      place <= INFO ? cut.line.text(place) : `${value(cut)}` || ".";
    return { name, text, value };
  }
  if (name === "SAMPLE" || name === "TGT") {
    const text = name === "TGT" ? spelled : (_: Cut, sample: number) => header.samples[sample]!;
    return { name, isOfSample: true, text, value: text };
  }
  const [, prefix, key = ""] = /^(?:(INFO|FORMAT|FMT)\/)?(.*)$/s.exec(name)!;
  const sections: Section[] = prefix ? [prefix === "INFO" ? "INFO" : "FORMAT"] : ["INFO", "FORMAT"];
  let section =
    sections.find((s) => s === "INFO" ? header.infoField(key) : header.formatField(key)) ??
      sections.find((s) => fieldOf(header, s, key));
  if (!section) {
    const ids = [...header.infoFields, ...header.formatFields].map(({ id }) => id);
    const near = nearest(key, [...Object.keys(SITE), "SAMPLE", "TGT", ...ids]);
    const hint = near && near !== key ? `. Did you mean ${quote(near)}?` : "";
    if (!prefix || !key) {
      throw new RangeError(
        `Cannot list ${quote(name)}: it is no column and no declared key${hint}`,
      );
    }
    onWarning?.(
      new ParseError("undeclared-key", `The header does not declare ${quote(name)}${hint}`),
    );
    section = sections[0]!;
  }
  return section === "INFO" ? infoColumn(name, key, header) : {
    name,
    isOfSample: true,
    text: (cut, sample) => cut.field(sample, key),
    value: ({ record }, sample) => record.sampleValue(sample, key),
  };
}

function infoColumn(name: string, key: string, header: VcfHeader): Column {
  const absent = fieldOf(header, "INFO", key)?.type === "Flag" ? false : null;
  return {
    name,
    text: ({ line, record }) => line.info(key) || (record.infoValue(key) === true ? "1" : "."),
    value: ({ record }) => record.infoValue(key) ?? absent,
  };
}
