/** The lines of a SAM header: reading its parts from them, and editing them in place. */

import { ParseError, quote } from "../internal/errors.ts";
import type { Contig } from "../region/contig.ts";
import { ContigTable } from "../region/contig_table.ts";
import { dictionaryOver, SequenceDictionary } from "../region/dictionary.ts";
import { parseSqLine, stringifySqLine } from "../region/sq_line.ts";
import type { SamHeaderFields } from "./header.ts";
import { HEADER_LINE, LINE_FIELDS, parseHeaderLine, stringifyHeaderLine } from "./header_lines.ts";

const KINDS = ["@HD", "@SQ", "@RG", "@PG", "@CO"];
const FIRST_LINE: string[] = /* @__PURE__ */ Object.values(LINE_FIELDS["@HD"]);

export function firstLineOf(lines: string[]): SamHeaderFields & { tags?: object } {
  return parseHeaderLine("@HD", lines.find((line) => line.startsWith("@HD")) ?? "");
}

/** What a header is made of. */
export interface HeaderParts {
  text: string;
  /** One entry may hold a whole run of `@SQ` lines. */
  lines: string[];
  dictionary: SequenceDictionary;
}

export function partsOf(text: string): HeaderParts {
  const plain = plainParts(text.endsWith("\n") ? text : `${text}\n`);
  if (plain) return plain;
  const all = text.split(/\r\n?|\n/);
  const dictionary = dictionaryOf(all);
  const lines = all.filter((line) => line.trim() !== "");
  return { text: lines.map((line) => `${line}\n`).join(""), lines, dictionary };
}

/** An `@SQ` line as nearly every tool writes it: the name, the length, and no aliases. */
const PLAIN_SQ = /@SQ\tSN:\S+\tLN:\d{1,15}(?:\t(?!AN:)[^\t\n]*)*\n/y;
const BEFORE_NAME = "@SQ\tSN:".length;

/**
 * Reads a header without making a string or an object for each contig. Returns nothing if it has
 * anything to tidy or to complain of.
 */
function plainParts(text: string): HeaderParts | undefined {
  if (text.includes("\r") || text.includes("\0")) return;
  let count = 0;
  for (let at = 0; at < text.length; at = text.indexOf("\n", at) + 1) count++;
  const describe = (at: number): Contig =>
    contigOf(text.slice(at - BEFORE_NAME, text.indexOf("\n", at)))!;
  const table = new ContigTable(text, count, describe);
  const lines: string[] = [];
  for (let at = 0; at < text.length;) {
    const start = at;
    for (PLAIN_SQ.lastIndex = at; PLAIN_SQ.test(text); at = PLAIN_SQ.lastIndex) {
      const nameEnd = text.indexOf("\t", at + BEFORE_NAME);
      const length = parseInt(text.slice(nameEnd + "\tLN:".length, PLAIN_SQ.lastIndex), 10);
      if (!table.add(at + BEFORE_NAME, nameEnd, length)) return;
    }
    if (at === start) {
      at = text.indexOf("\n", at) + 1;
      if (text.startsWith("@SQ", start) || !HEADER_LINE.test(text.slice(start, at))) return;
    }
    lines.push(text.slice(start, at - 1));
  }
  return { text, lines, dictionary: dictionaryOver(table) };
}

/** An `@SQ` line counts if it has a name and a length, whatever else is wrong with it. */
function dictionaryOf(lines: string[]): SequenceDictionary {
  const contigs = new Map<string, Contig>();
  lines.forEach((line, index) => {
    const fault = (reason: string): ParseError =>
      new ParseError("invalid-header", `Cannot parse the header: ${reason}`, { line: index + 1 });
    if (line.includes("\0") || (!HEADER_LINE.test(line) && line.trim() !== "")) {
      throw fault(`got ${quote(line)}, expected a line of text such as @SQ or @CO`);
    }
    const contig = line.startsWith("@SQ") ? contigOf(line) : undefined;
    const earlier = contig && contigs.get(contig.name);
    if (contig && !earlier) contigs.set(contig.name, contig);
    if (earlier && earlier.length !== contig.length) {
      throw fault(`${quote(contig.name)} has both ${earlier.length} and ${contig.length} bases`);
    }
  });
  return new SequenceDictionary(contigs.values());
}

function contigOf(line: string): Contig | undefined {
  const [, name, length] = /^@SQ\tSN:([^\t]+)\tLN:(\d{1,15})$/.exec(line) ?? [];
  if (name) return { name, length: Number(length) };
  try {
    return parseSqLine(line, {});
  } catch {
    const [name, length] = [/\sSN:(\S+)/.exec(line), /\sLN:(\d{1,15})(\s|$)/.exec(line)];
    return name && length ? { name: name[1]!, length: Number(length[1]) } : undefined;
  }
}

export function edited(lines: string[], changes: SamHeaderFields): string[] {
  /** New lines go where the old ones were. One whose meaning is unchanged keeps its text. */
  const replace = (kind: string, fresh: string[], tidy = (line: string): string => line): void => {
    const written = new Map<string, string>();
    for (const line of lines.filter((line) => line.startsWith(kind))) {
      try {
        written.set(tidy(line), line);
      } catch {
        // No fresh line can equal one that cannot be written.
      }
    }
    const rank = (line: string): number => KINDS.indexOf(line.slice(0, 3));
    let place = lines.findIndex((line) => line.startsWith(kind));
    if (place < 0) place = lines.findLastIndex((line) => rank(line) < rank(kind)) + 1;
    if (kind === "@HD") place = 0;
    const after = lines.slice(place).filter((line) => !line.startsWith(kind));
    lines = lines.slice(0, place).concat(fresh.map((line) => written.get(line) ?? line), after);
  };
  const replaceObjects = (kind: keyof typeof LINE_FIELDS, objects: readonly object[] = []): void =>
    replace(
      kind,
      objects.map((object) => stringifyHeaderLine(kind, object)),
      (line) => stringifyHeaderLine(kind, parseHeaderLine(kind, line)),
    );
  for (const [key, value] of Object.entries(changes)) {
    if (FIRST_LINE.includes(key)) {
      const first = { ...firstLineOf(lines), [key]: value };
      const isEmpty = Object.values(first).every((part) => part === undefined);
      replaceObjects("@HD", isEmpty ? [] : [{ ...first, version: first.version ?? "1.6" }]);
    } else if (key === "dictionary") {
      const fresh = new SequenceDictionary(value).contigs.map(stringifySqLine);
      lines = lines.flatMap((run) => run.split("\n"));
      replace("@SQ", fresh, (line) => stringifySqLine(contigOf(line)!));
    } else if (key === "readGroups") replaceObjects("@RG", value);
    else if (key === "programs") replaceObjects("@PG", value);
    else if (key === "comments") replace("@CO", (value ?? []).map(commentLine));
    else throw new TypeError(`Cannot make a header: it has no part ${quote(key)}`);
  }
  return lines;
}

function commentLine(comment: string): string {
  if (!/[\r\n\0]/.test(comment)) return `@CO\t${comment}`;
  throw new TypeError(`Cannot write the comment ${quote(comment)}: it has a line end`);
}
