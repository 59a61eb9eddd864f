/** One header for several inputs, and the IDs that had to change to make it. */

import { ParseError, quote } from "../internal/errors.ts";
import { type Contig, isSameContig } from "../region/contig.ts";
import { SamHeader } from "./header.ts";
import type { MergeSamOptions } from "./merge.ts";

/** An input's new IDs by its old, for the tags `RG` and `PG`. */
export type Renames = Record<"RG" | "PG", Map<string, string>>;

export function mergeHeaders(
  headers: SamHeader[],
  names: string[],
  options: MergeSamOptions,
): { header: SamHeader; renames: Renames[] } {
  const known = { RG: new Map<string, string>(), PG: new Map<string, string>() };
  const others = new Set<string>();
  const renames = headers.map((header, input): Renames => {
    const lines = header.text.split("\n");
    const of = (kind: string): string[] => lines.filter((line) => line.startsWith(kind));
    const PG = addLines(known.PG, of("@PG"), "PP", options.combinePrograms);
    const groups = of("@RG").map((line) => renamed(line, "PG", PG));
    const RG = addLines(known.RG, groups, undefined, options.combineReadGroups);
    for (const [id, fresh] of RG) {
      const reason = `The read group ${quote(id)} is now ${quote(fresh)}: ` +
        "an earlier input has another of that ID";
      options.onWarning?.(new ParseError("renamed-read-group", reason, { source: names[input] }));
    }
    for (const line of lines) if (!/^@(SQ|RG|PG|HD)/.test(line)) others.add(line);
    return { RG, PG };
  });
  const keepOrders = options.order === "coordinate";
  const joined = haveOneList(headers)
    ? headers[0]!
    : headers[0]!.with({ dictionary: mergeContigs(headers, names, keepOrders) });
  const first = joined.text.split("\n");
  const lines = [
    ...first.filter((line) => /^@(HD|SQ)/.test(line)),
    ...known.RG.values(),
    ...known.PG.values(),
    ...others,
  ];
  return { header: new SamHeader(lines.join("\n")), renames };
}

/** Tells whether all have the same `@SQ` lines, each for a contig. That spares a look at each. */
function haveOneList(headers: SamHeader[]): boolean {
  let first: string | undefined;
  return headers.every(({ text, dictionary }) => {
    const lines = text.match(/^@SQ[^\n]*/gm) ?? [];
    const list = lines.join("\n");
    return lines.length === dictionary.size && list === (first ??= list);
  });
}

const fieldOf = (line: string, tag: string): string | undefined =>
  line.split("\t").find((field) => field.startsWith(`${tag}:`))?.slice(3);

const meaningOf = (line: string): string => line.split("\t").sort().join("\t");

function renamed(line: string, tag: string | undefined, ids: Map<string, string>): string {
  return line.split("\t").map((field) => {
    const fresh = field.startsWith(`${tag}:`) && ids.get(field.slice(3));
    return fresh ? `${tag}:${fresh}` : field;
  }).join("\t");
}

/** Adds one input's lines to those known by ID. `link` is the tag by which one names another. */
function addLines(
  known: Map<string, string>,
  lines: string[],
  link: string | undefined,
  combine: boolean | undefined,
): Map<string, string> {
  const own = new Map<string, string>();
  for (const line of lines) {
    const id = fieldOf(line, "ID") ?? "";
    if (!own.has(id)) own.set(id, line);
  }
  const ids = new Map<string, string>();
  const current = (line: string): string => renamed(renamed(line, link, ids), "ID", ids);
  const suffixes = new Map<string, number>();
  // A new ID changes the lines that link to it, which may then clash in their turn.
  for (let isSettled = combine; !isSettled;) {
    isSettled = true;
    for (const [id, line] of own) {
      const now = ids.get(id) ?? id;
      const rival = known.get(now);
      const isFree = rival === undefined || meaningOf(rival) === meaningOf(current(line));
      if (id === "" || isFree && (now === id || !own.has(now))) continue;
      suffixes.set(id, (suffixes.get(id) ?? 1) + 1);
      ids.set(id, `${id}-${suffixes.get(id)}`);
      isSettled = false;
    }
  }
  for (const [id, line] of own) {
    if (!known.has(ids.get(id) ?? id)) known.set(ids.get(id) ?? id, current(line));
  }
  return ids;
}

/** Every contig once. With `keepOrders`, in an order that agrees with that of each input. */
function mergeContigs(headers: SamHeader[], names: string[], keepOrders: boolean): Contig[] {
  const lists = headers.map((header) => header.dictionary.contigs);
  /** `waits` counts the inputs in which the contig comes after one that has no place yet. */
  const all = new Map<string, { contig: Contig; input: number; waits: number }>();
  const fault = (reason: string, input: number): ParseError =>
    new ParseError("header-mismatch", `Cannot join the headers: ${reason}`, {
      source: names[input],
    });
  lists.forEach((list, input) =>
    list.forEach((contig, index) => {
      const entry = all.get(contig.name) ?? { contig, input, waits: 0 };
      if (!isSameContig(entry.contig, contig)) {
        const [here, there] = [contig, entry.contig].map(({ length, md5 }) =>
          contig.length === entry.contig.length ? `the MD5 ${md5}` : `${length} bases`
        );
        const name = quote(contig.name);
        throw fault(`the contig ${name} has ${here}, and ${there} in ${names[entry.input]}`, input);
      }
      if (contig.md5 && !entry.contig.md5) {
        [entry.contig, entry.input] = [{ ...entry.contig, md5: contig.md5 }, input];
      }
      if (index > 0) entry.waits++;
      all.set(contig.name, entry);
    })
  );
  if (!keepOrders) return Array.from(all.values(), ({ contig }) => contig);

  const merged: Contig[] = [];
  const places = lists.map(() => 0);
  const head = (input: number) => all.get(lists[input]![places[input]!]?.name ?? "");
  while (merged.length < all.size) {
    const next = head(Math.max(lists.findIndex((_, input) => head(input)?.waits === 0), 0));
    if (next?.waits !== 0) {
      const input = lists.findLastIndex((_, input) => head(input));
      const reason = `the inputs list their contigs in different orders, from ` +
        `${quote(head(input)!.contig.name)} on. Sort them under one header first`;
      throw fault(reason, input);
    }
    merged.push(next.contig);
    for (let input = 0; input < lists.length; input++) {
      if (head(input) !== next) continue;
      places[input]!++;
      if (head(input)) head(input)!.waits--;
    }
  }
  return merged;
}
