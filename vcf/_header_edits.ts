/** Changes the parts of a header, and leaves the text of all else alone. */

import { quote } from "../internal/errors.ts";
import { SequenceDictionary } from "../region/dictionary.ts";
import type { VcfHeaderFields } from "./header.ts";
import * as text from "./header_lines.ts";

export const COLUMNS = "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO";
export const DEFAULT_VERSION = "4.3";
const KINDS = ["fileformat", "meta", "contig", "FILTER", "INFO", "FORMAT", "#CHROM"];

/** Returns which of the header's parts a line belongs to. */
export function kindOf(line: string): string {
  if (!line.startsWith("##")) return "#CHROM";
  const key = text.keyOf(line);
  return KINDS.includes(key) ? key : "meta";
}

function columnsLine(samples: readonly string[] = []): string {
  if (!Array.isArray(samples)) {
    throw new TypeError(`Cannot use samples: got ${quote(String(samples))}, expected an array`);
  }
  const seen = new Set<string>();
  for (const name of samples) {
    if (typeof name !== "string" || !/^[^\t\r\n\0]+$/.test(name) || seen.has(name)) {
      const reason = seen.has(name) ? "an earlier one has that name" : "expected text without tabs";
      throw new TypeError(`Cannot use the sample ${quote(String(name))}: ${reason}`);
    }
    seen.add(name);
  }
  return samples.length > 0 ? `${COLUMNS}\tFORMAT\t${samples.join("\t")}` : COLUMNS;
}

/** Fresh lines take the places of the old ones in turn. One whose meaning is unchanged keeps its text. */
function replaced<T>(
  lines: readonly string[],
  kind: string,
  items: readonly T[] = [],
  stringify: (item: T) => string,
  parse?: (line: string) => T | undefined,
): string[] {
  const kinds = lines.map(kindOf);
  const written = new Map<string, string>();
  for (const line of parse ? lines.filter((_, i) => kinds[i] === kind) : []) {
    const key = JSON.stringify(parse!(line));
    if (!written.has(key)) written.set(key, line);
  }
  const fresh = items.map((item) => written.get(JSON.stringify(item)) ?? stringify(item));
  let last = kinds.lastIndexOf(kind);
  if (last < 0) last = kinds.findLastIndex((other) => KINDS.indexOf(other) < KINDS.indexOf(kind));
  let next = 0;
  const before = lines.slice(0, last + 1)
    .flatMap((line, i) => kinds[i] === kind ? fresh[next++] ?? [] : line);
  return before.concat(fresh.slice(next), lines.slice(last + 1));
}

function checkUnique<T extends { id: string }>(items: readonly T[] = []): readonly T[] {
  const seen = new Set<string>();
  const again = items.find(({ id }) => seen.size === seen.add(id).size);
  if (again) throw new TypeError(`Cannot declare ${quote(again.id)} twice`);
  return items;
}

function versionLine(version: string): string {
  if (/^4\.\d$/.test(version)) return `##fileformat=VCFv${version}`;
  throw new TypeError(`Cannot use the version ${quote(String(version))}: expected one such as 4.3`);
}

export function edited(lines: readonly string[], changes: VcfHeaderFields): readonly string[] {
  const fields = (kind: string, items?: readonly text.VcfField[]): string[] =>
    replaced(
      lines,
      kind,
      checkUnique(items),
      (item) => text.stringifyField(kind, item),
      text.parseField,
    );
  for (const [key, value] of Object.entries(changes)) {
    if (key === "version") {
      lines = replaced(lines, "fileformat", [value ?? DEFAULT_VERSION], versionLine);
    } else if (key === "samples") lines = replaced(lines, "#CHROM", [value], columnsLine);
    else if (key === "infoFields") lines = fields("INFO", value);
    else if (key === "formatFields") lines = fields("FORMAT", value);
    else if (key === "filters") {
      lines = replaced(lines, "FILTER", checkUnique(value), text.stringifyFilter, text.parseFilter);
    } else if (key === "dictionary") {
      const { contigs } = new SequenceDictionary(value);
      lines = replaced(lines, "contig", contigs, text.stringifyContig, text.parseContig);
    } else if (key === "meta") {
      lines = replaced(lines, "meta", value, text.stringifyMeta, text.parseMeta);
    } else throw new TypeError(`Cannot make a header: it has no part ${quote(key)}`);
  }
  return lines;
}
