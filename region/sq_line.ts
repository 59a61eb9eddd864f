/** A contig as the `@SQ` line of a SAM header (SAM specification, section 1.3). */

import { ParseError, type Position, quote } from "../internal/errors.ts";
import type { Contig } from "./contig.ts";

/** The tags of free text, in the order written, which is that of `samtools dict`. */
const TEXT_TAGS = [
  ["UR", "uri"],
  ["AS", "assembly"],
  ["SP", "species"],
  ["DS", "description"],
] as const;

/** Needs a name and a length, and keeps whatever else it does not understand in `tags`. */
export function parseSqLine(line: string, position: Position): Contig {
  const fault = (reason: string): ParseError =>
    new ParseError("invalid-header", `Cannot parse the @SQ line: ${reason}`, position);
  const tags = new Map<string, string>();
  for (const field of line.trimEnd().split("\t").slice(1)) {
    if (field.trim() === "") continue;
    const [tag, value] = [field.slice(0, 2), field.slice(3)];
    if (field[2] !== ":") throw fault(`got ${quote(field)}, expected TAG:VALUE`);
    if ((tags.get(tag) ?? value) !== value) throw fault(`it has two ${quote(tag)} tags`);
    tags.set(tag, value);
  }
  const take = (tag: string): string | undefined => {
    const value = tags.get(tag);
    tags.delete(tag);
    return value;
  };
  const [name, length] = [take("SN"), take("LN")];
  if (!name || length === undefined) {
    const hint = line.includes(" LN:") ? ". Its fields are parted by spaces, not tabs" : "";
    throw fault(`it has no ${name ? "LN" : "SN"} tag${hint}`);
  }
  if (!/^\+?\d{1,15}$/.test(length)) {
    throw fault(`LN is ${quote(length)}, expected a whole number`);
  }
  const known = Object.entries({
    md5: take("M5"),
    alternateLocus: take("AH"),
    aliases: take("AN")?.split(","),
    ...Object.fromEntries(TEXT_TAGS.map(([tag, field]) => [field, take(tag)])),
    topology: /^(linear|circular)$/.test(tags.get("TP") ?? "") ? take("TP") : undefined,
    tags: tags.size > 0 ? Object.fromEntries(tags) : undefined,
  }).filter(([, value]) => value !== undefined);
  return { name, length: Number(length), ...Object.fromEntries(known) };
}

/** Refuses a contig that would not read back. */
export function stringifySqLine(contig: Contig): string {
  const fields = [
    ["SN", contig.name],
    ["LN", String(contig.length)],
    ["M5", contig.md5],
    ["AH", contig.alternateLocus],
    ["AN", contig.aliases?.join(",") || undefined],
    ...TEXT_TAGS.map(([tag, field]) => [tag, contig[field]]),
    ["TP", contig.topology],
    ...Object.entries(contig.tags ?? {}),
  ].filter((field): field is [string, string] => field[1] !== undefined);
  const fault = (reason: string): TypeError =>
    new TypeError(`Cannot write the contig ${quote(contig.name)}: ${reason}`);
  if (contig.name === "") throw fault("its name is empty");
  if (contig.aliases?.some((alias) => alias.includes(","))) throw fault("an alias has a comma");
  fields.forEach(([tag, value], index) => {
    if (!/^[!-~]{2}$/.test(tag)) throw fault(`the tag ${quote(tag)} is not of two characters`);
    if (/[\t\r\n]/.test(value)) throw fault(`${tag} has a tab or a line end`);
    if (fields.findIndex(([other]) => other === tag) < index) throw fault(`${tag} is given twice`);
  });
  return `@SQ\t${fields.map((field) => field.join(":")).join("\t")}`;
}
