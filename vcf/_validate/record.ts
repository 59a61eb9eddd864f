/** A data line, column by column. */

import { quote } from "../../internal/errors.ts";
import { checkAlleles, checkDeclared } from "./alleles.ts";
import { checkInfo } from "./info.ts";
import type { MetaCheck } from "./meta.ts";
import { bareName, faultOfNames, isContig, repeatOf } from "./names.ts";
import { OrderCheck } from "./order.ts";
import { SampleCheck } from "./samples.ts";
import { checkStructural } from "./structural.ts";
import { isFloat, MAX_INTEGER, ValueCheck } from "./values.ts";

export const FIXED_COLUMNS = ["#CHROM", "POS", "ID", "REF", "ALT", "QUAL", "FILTER", "INFO"];

type Columns = [string, string, string, string, string, string, string, string, ...string[]];

export class RecordCheck {
  #meta: MetaCheck;
  #header: string[] | undefined;
  #values: ValueCheck;
  #samples: SampleCheck;
  #order: OrderCheck;
  #contig: string | undefined;

  /** Without the columns of a header line, a record may have any number of samples. */
  constructor(meta: MetaCheck, header: string[] | undefined) {
    this.#meta = meta;
    this.#header = header;
    this.#values = new ValueCheck(meta);
    this.#samples = new SampleCheck(meta, this.#values);
    this.#order = new OrderCheck(meta.notes);
  }

  line(text: string): void {
    const meta = this.#meta;
    const { notes } = meta;
    const columns = text.split("\t");
    notes.id = () => columns.length < 2 ? undefined : columns.slice(0, 2).join(":").slice(0, 256);
    const expected = this.#header?.length ?? Math.max(columns.length, 8);
    if (columns.length === expected + 1 && columns.at(-1) === "") {
      notes.add(meta.since(3), "trailing-tab", "The line ends in a tab");
      columns.pop();
    }
    if (columns.length !== expected) {
      const hint = columns.length === 1 && text.includes(" ") ? ". Tabs must part them" : "";
      notes.skipped++;
      return notes.error("column-count", `Columns: ${columns.length}, expected ${expected}${hint}`);
    }
    notes.records++;
    const [contig, pos, id, ref, alt, quality, filter, infoText, format] = columns as Columns;
    const isNamed = contig === this.#contig || this.#newContig(contig);
    const site = checkAlleles(this.#position(contig, pos), ref, alt, meta);
    if (isNamed) this.#order.place(bareName(contig), site);
    this.#order.ids(this.#names("ID", id));
    if (
      quality !== "." && (!isFloat(quality, meta.version) || /^-(?:[0.]*[1-9]|i)/i.test(quality))
    ) {
      notes.error("invalid-quality", `QUAL is ${quote(quality)}, expected a number from 0, or "."`);
    }
    if (filter !== "PASS") this.#filters(this.#names("FILTER", filter));
    const keys = format?.split(":") ?? [];
    checkStructural(site, checkInfo(infoText, site, meta, this.#values), keys, meta);
    const rules = format === undefined ? undefined : this.#samples.format(keys);
    for (let i = 9; rules && i < columns.length; i++) {
      this.#values.sample = this.#header?.[i] ?? String(i - 8);
      this.#samples.sample(columns[i]!, rules, site);
    }
  }

  /** Returns whether the name is well spelt. */
  #newContig(contig: string): boolean {
    const { notes, version } = this.#meta;
    if (!isContig(contig, version)) {
      notes.once("error", "invalid-contig-name", `${quote(contig)} cannot name a contig`, contig);
      return false;
    }
    checkDeclared(this.#contig = contig, this.#meta);
    return true;
  }

  #position(contig: string, text: string): number {
    const { notes, contigLengths } = this.#meta;
    const position = Number(text);
    if (!/^\+?\d+$/.test(text) || !Number.isSafeInteger(position)) {
      notes.error("invalid-position", `POS is ${quote(text)}, expected a whole number from 0`);
      return NaN;
    }
    if (position > MAX_INTEGER) {
      notes.once("warning", "large-position", `POS is over ${MAX_INTEGER}, which BCF cannot hold`);
    }
    // One past the end is the telomere.
    const length = contigLengths.get(contig) || Infinity;
    if (position > length + 1) {
      notes.once("warning", "past-contig-end", `POS is past the contig's ${length} bases`, contig);
    }
    return position;
  }

  /** Returns the different names of a list, or none if it is misspelt. */
  #names(column: "ID" | "FILTER", text: string): string[] {
    if (text === ".") return [];
    const { notes } = this.#meta;
    const names = text.split(";");
    const fault = faultOfNames(names);
    if (fault) {
      notes.error(
        column === "ID" ? "invalid-id" : "invalid-filter",
        `${column} ${quote(text)} ${fault}`,
      );
      return [];
    }
    const repeat = repeatOf(names);
    if (!repeat) return names;
    notes.add(this.#meta.since(3), "duplicate-name", `${column} has ${quote(repeat)} twice`);
    return [...new Set(names)];
  }

  #filters(names: string[]): void {
    const { notes } = this.#meta;
    for (const name of names) {
      if (name === "0") {
        notes.add(this.#meta.since(3), "invalid-filter", "FILTER has the reserved 0");
      } else if (name === "PASS") {
        if (names.length > 1) notes.warn("pass-and-fail", "FILTER has PASS beside a failed filter");
      } else if (!this.#meta.declares("FILTER", name)) {
        notes.once(
          "warning",
          "undeclared-filter",
          `FILTER ${quote(name)} is not in the header`,
          name,
        );
      }
    }
  }
}
