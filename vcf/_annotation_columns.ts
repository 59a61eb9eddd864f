/** What is to be copied and removed, in the spelling of bcftools. */

import { ParseError, quote } from "../internal/errors.ts";
import { nearest } from "../internal/nearest.ts";
import { infoTexts, joinInfo, lineOfRecord, siteColumns } from "./_alleles.ts";
import type { VcfHeader } from "./header.ts";
import { FILTER, FORMAT, ID, INFO, type Line, QUAL } from "./line.ts";
import type { LineBuilder } from "./line_builder.ts";
import type { VcfRecord } from "./record.ts";

/** The columns besides INFO that can be copied or emptied. */
const WHOLE_COLUMNS: ReadonlyMap<string, number> = /* @__PURE__ */ new Map([
  ["ID", ID],
  ["QUAL", QUAL],
  ["FILTER", FILTER],
]);

/** One value to copy: to a key of INFO, or else to a column. */
export interface Copy {
  to: string;
  from: string;
  column?: number;
  /** Leaves a value that is there already. */
  onlyIfMissing: boolean;
}

export function parseCopy(text: string): Copy {
  const [, plus, prefix, to, from = to] =
    /^(\+?)(INFO\/)?([\w.]+)(?::=(?:INFO\/)?([\w.]+))?$/.exec(text) ?? [];
  if (!to || (!prefix && /^(CHROM|POS|REF|ALT|FORMAT|FMT)$/.test(to))) {
    throw new TypeError(
      `Cannot copy ${quote(text)}: expected ID, QUAL, FILTER, INFO, a key of INFO, or NEW:=OLD`,
    );
  }
  const column = prefix ? undefined : WHOLE_COLUMNS.get(to);
  if (column && from !== to) {
    throw new TypeError(`Cannot set ${to} from anything but the ${to} of other variants`);
  }
  return { to, from: from!, column, onlyIfMissing: plus === "+" };
}

export function didYouMean(name: string, known: readonly string[]): string {
  const near = nearest(name, known);
  return near ? `. Did you mean ${quote(near)}?` : "";
}

/** A record while it is being edited. Its samples stay bytes unless they are asked for. */
export class Draft {
  readonly line: Line;
  readonly columns: string[];
  readonly info: Map<string, string | undefined>;
  /** FORMAT and the samples, if they have changed. */
  rest: string[] | undefined;

  constructor(record: VcfRecord) {
    this.line = lineOfRecord(record);
    this.columns = siteColumns(this.line);
    this.info = infoTexts(this.line);
  }

  lacks(key: string): boolean {
    return !this.info.has(key) || this.info.get(key) === ".";
  }

  addTo(builder: LineBuilder): LineBuilder {
    const { bytes, starts, end } = this.line;
    this.columns[INFO] = joinInfo(this.info);
    builder.addText(this.columns.concat(this.rest ?? []).join("\t"));
    return this.rest ? builder : builder.add(bytes, starts[FORMAT]! - 1, end);
  }
}

/** Takes columns and keys out of a header and its records. */
export class Removal {
  #names: Set<string>;

  constructor(names: readonly string[]) {
    this.#names = new Set(names.map((name) => name.replace(/^FMT\b/, "FORMAT")));
    for (const name of this.#names) {
      if (/^(ID|QUAL|(FILTER|INFO|FORMAT)(\/\S+)?)$/.test(name)) continue;
      throw new TypeError(
        `Cannot remove ${quote(name)}: expected ID, QUAL, FILTER, INFO, FORMAT, or such as INFO/DP`,
      );
    }
  }

  /** All of FORMAT leaves the genotypes. */
  #has(section: string, key: string): boolean {
    return this.#names.has(`${section}/${key}`) ||
      (this.#names.has(section) && !(section === "FORMAT" && key === "GT"));
  }

  header(header: VcfHeader, onWarning?: (warning: ParseError) => void): VcfHeader {
    if (this.#names.size === 0) return header;
    const { infoFields: INFO, formatFields: FORMAT, filters: FILTER } = header;
    const known = Object.entries({ INFO, FORMAT, FILTER })
      .flatMap(([section, lines]) => lines.map(({ id }) => `${section}/${id}`));
    for (const name of this.#names) {
      if (!name.includes("/") || known.includes(name)) continue;
      const reason = `The header does not declare ${quote(name)}${didYouMean(name, known)}`;
      onWarning?.(new ParseError("undeclared-key", reason));
    }
    return header.with({
      infoFields: INFO.filter(({ id }) => !this.#has("INFO", id)),
      formatFields: FORMAT.filter(({ id }) => !this.#has("FORMAT", id)),
      filters: FILTER.filter(({ id }) => id === "PASS" || !this.#has("FILTER", id)),
    });
  }

  apply(draft: Draft): void {
    if (this.#names.size === 0) return;
    const { line, columns, info } = draft;
    const codes = line.list(FILTER, ";");
    const left = codes.filter((code) => !this.#has("FILTER", code));
    // A site that no longer fails any filter has passed.
    if (left.length < codes.length) {
      columns[FILTER] = left.join(";") || (codes.includes("PASS") ? "." : "PASS");
    }
    for (const [name, column] of WHOLE_COLUMNS) if (this.#names.has(name)) columns[column] = ".";
    for (const key of info.keys()) if (this.#has("INFO", key)) info.delete(key);
    const kept = line.list(FORMAT, ":").map((key) => !this.#has("FORMAT", key));
    if (!kept.includes(false)) return;
    draft.rest = [line.text(FORMAT), ...line.samples()].map((column) =>
      column.split(":").filter((_, i) => kept[i]).join(":") || "."
    );
  }
}
