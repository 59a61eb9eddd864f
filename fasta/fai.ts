/**
 * A `.fai` file has a line for each sequence, of five columns with tabs between them (the `faidx`
 * manual page of htslib). Since a sequence's lines are all alike, they give the place of any base.
 */

import { ParseError, quote } from "../internal/errors.ts";
import type { Destination } from "../io/destination.ts";
import type { ReadOptions } from "../io/input.ts";
import { readLines, writeLines } from "../io/lines.ts";
import type { WriteOptions } from "../io/output.ts";
import { nameOf, type Source } from "../io/source.ts";

/** Where one sequence lies in a FASTA file: a line of a `.fai`. */
export interface FaiEntry {
  /** The first word of its header. */
  name: string;
  /** Its number of bases. */
  length: number;
  /** The 0-based place of its first line of bases, in bytes of the decompressed file. */
  offset: number;
  /** The bases in each line but the last. */
  lineBases: number;
  /** The bytes in each line but the last, with the line end. */
  lineBytes: number;
}

const NUMBERS = ["length", "offset", "lineBases", "lineBytes"] as const;

/** Says what makes an entry impossible, if anything does. `names` gathers the names seen. */
function faultOf(entry: FaiEntry, names: Set<string>): string | undefined {
  const { name, length, lineBases, lineBytes } = entry;
  if (typeof name !== "string" || /[ \t\r\n]/.test(name)) return "its name is not one word";
  if (names.size === names.add(name).size) return "an earlier entry has that name";
  const bad = NUMBERS.find((key) => !Number.isSafeInteger(entry[key]) || entry[key] < 0);
  if (bad) return `its ${bad} is not a whole number of 0 or more`;
  if (length > 0 && (lineBases === 0 || lineBytes < lineBases + Number(length > lineBases))) {
    return `it cannot have lines of ${lineBases} bases in ${lineBytes} bytes`;
  }
}

/** Returns a copy of a caller's entries, or throws a `TypeError`. */
export function checkedFai(entries: Iterable<FaiEntry>): FaiEntry[] {
  const names = new Set<string>();
  return Array.from(entries, (entry) => {
    const fault = faultOf(entry, names);
    if (!fault) return { ...entry };
    throw new TypeError(`Cannot use the .fai entry ${quote(String(entry.name))}: ${fault}`);
  });
}

/**
 * Reads a `.fai` file.
 *
 * @example Usage
 * ```ts
 * import { readFai } from "@seqs/bio/fasta";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(await readFai(new Blob(["one\t66\t5\t30\t31\n"])), [
 *   { name: "one", length: 66, offset: 5, lineBases: 30, lineBytes: 31 },
 * ]);
 * ```
 */
export async function readFai(source: Source, options: ReadOptions = {}): Promise<FaiEntry[]> {
  const entries: FaiEntry[] = [];
  const names = new Set<string>();
  let line = 0;
  for await (const text of readLines(source, options)) {
    line++;
    if (text.trim() === "") continue;
    const cells = text.trimEnd().split("\t");
    const number = (at: number): number => /^\d+$/.test(cells[at] ?? "") ? Number(cells[at]) : NaN;
    const entry = {
      name: cells[0]!,
      length: number(1),
      offset: number(2),
      lineBases: number(3),
      lineBytes: number(4),
    };
    const fault = cells.length === 5
      ? faultOf(entry, names)
      : `expected 5 columns with tabs between them${cells.length === 6 ? ". FASTQ's has 6" : ""}`;
    if (fault) {
      const reason = `Cannot parse the .fai line ${quote(text, 40)}: ${fault}. ` +
        "`seqs index` makes a new index";
      throw new ParseError("invalid-index", reason, {
        source: options.name ?? nameOf(source),
        line,
      });
    }
    entries.push(entry);
  }
  return entries;
}

/**
 * Writes a `.fai` file.
 *
 * @example Usage
 * ```ts
 * import { buildFai, writeFai } from "@seqs/bio/fasta";
 * import assert from "node:assert/strict";
 *
 * const path = await Deno.makeTempFile({ suffix: ".fai" });
 * await writeFai(path, await buildFai(new Blob([">a\nACG\nT\n"])));
 * assert.equal(await Deno.readTextFile(path), "a\t4\t3\t3\t4\n");
 * ```
 */
export async function writeFai(
  destination: Destination,
  entries: Iterable<FaiEntry>,
  options: Omit<WriteOptions, "append"> = {},
): Promise<void> {
  const lines = checkedFai(entries).map(({ name, length, offset, lineBases, lineBytes }) =>
    `${name}\t${length}\t${offset}\t${lineBases}\t${lineBytes}`
  );
  await writeLines(destination, lines, options);
}
