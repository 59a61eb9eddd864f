import { ParseError } from "../internal/errors.ts";
import { encodeText } from "../internal/text.ts";
import type { ReadOptions } from "../io/input.ts";
import { readLines } from "../io/lines.ts";
import { sniffFormat } from "../io/sniff_format.ts";
import { nameOf, type Source } from "../io/source.ts";
import { quotedAt } from "../table/cells.ts";

/** The heading that a spreadsheet puts over a column of IDs. */
const HEADING =
  /^(?:(?:read|seq|sequence|record|contig|gene)[ _-]?)?(?:id|name|identifier|accession)s?$/i;

/**
 * Reads a list of IDs, one a line, as people save them: pasted with `@` or `>` and a description,
 * or as the first column of a sheet, quoted or not. A heading such as `ID` or `Read name` in the
 * first lines is dropped; any other title becomes an ID that `filter` reports as unmatched.
 *
 * @example Usage
 * ```ts
 * import { readIds } from "@seqs/bio/fastx";
 * import assert from "node:assert/strict";
 *
 * const sheet = new Blob(["Read ID;Note\r\n@r1;odd\r\nr2;\r\n"]);
 * assert.deepEqual(await readIds(sheet), ["r1", "r2"]);
 * ```
 */
export async function readIds(source: Source, options: ReadOptions = {}): Promise<string[]> {
  const lines: string[] = [];
  for await (const line of readLines(source, options)) {
    if (/^[\s,;"]*$|^sep=.$/.test(line)) continue;
    const found = lines.length === 0 ? sniffFormat(encodeText(line)) : undefined;
    if (found && found.format !== "fasta" && found.format !== "fastq") {
      const name = options.name ?? nameOf(source);
      const reason = `Cannot read a list of IDs: the input looks like ${found.looksLike}`;
      throw new ParseError("wrong-format", reason, { source: name });
    }
    lines.push(line.trim());
  }
  // IDs may hold these too. They part cells only if most lines have one, and not as in `a;size=2`.
  const delimiter = [";", ","].find((mark) => {
    const firstWord = new RegExp(`^[^\\s${mark}]+ *${mark}(?![^\\s=]*=)`);
    return lines.filter((line) => firstWord.test(line)).length * 2 >= lines.length;
  });
  const gap = new RegExp(`[\\t${delimiter ?? ""}]`);
  const cells = lines.map((line) => (quotedAt(line, 0)?.cell ?? line.split(gap, 1)[0]!).trim());
  return cells
    .filter((cell, i) => !(i < 3 && cells.length > 1 && HEADING.test(cell)))
    .map((cell) => cell.replace(/^[@>]/, "").split(/\s/, 1)[0]!)
    .filter(Boolean);
}
