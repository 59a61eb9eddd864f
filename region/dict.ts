/** A `.dict` file is a SAM header that has nothing but `@HD` and `@SQ` lines. */

import { ParseError, quote } from "../internal/errors.ts";
import { decodeText, encodeText } from "../internal/text.ts";
import type { Destination } from "../io/destination.ts";
import type { ReadOptions } from "../io/input.ts";
import { readLines, writeLines } from "../io/lines.ts";
import type { WriteOptions } from "../io/output.ts";
import { sniffFormat } from "../io/sniff_format.ts";
import { nameOf, type Source } from "../io/source.ts";
import { windowOn } from "../io/text_window.ts";
import type { Contig } from "./contig.ts";
import { SequenceDictionary } from "./dictionary.ts";
import { parseSqLine, stringifySqLine } from "./sq_line.ts";

/** Collects the contigs of a header, a line at a time. */
class DictParser {
  contigs: Contig[] = [];
  #lines = new Map<string, number>();
  #line = 0;
  #source: string | undefined;

  constructor(source: string | undefined) {
    this.#source = source;
  }

  /** Returns `false` at the first alignment, where the header is over. */
  add(text: string): boolean {
    const position = { source: this.#source, line: ++this.#line };
    if (/^@SQ\s/.test(text)) {
      const contig = parseSqLine(text, position);
      const first = this.#lines.get(contig.name);
      if (first) {
        const reason = `Cannot parse the @SQ line: ${quote(contig.name)} is on line ${first} too`;
        throw new ParseError("duplicate-name", reason, position);
      }
      this.#lines.set(contig.name, this.#line);
      this.contigs.push(contig);
    } else if (text.trim() !== "" && !/^@(CO(\t|$)|[A-Za-z]{2}\t\w\w:)/.test(text)) {
      if (text.split("\t", 11).length === 11) return false;
      const sign = sniffFormat(encodeText(text))?.looksLike;
      const reason = `Cannot parse a sequence dictionary: got ${quote(text, 40)}, expected a ` +
        `line of a SAM header${sign ? `. It looks like ${sign}` : ""}`;
      throw new ParseError("wrong-format", reason, position);
    }
    return true;
  }
}

/**
 * Parses the text of a `.dict` file or of a SAM header.
 *
 * @example Usage
 * ```ts
 * import { parseDict } from "@seqs/bio/region";
 * import assert from "node:assert/strict";
 *
 * const dictionary = parseDict("@HD\tVN:1.6\n@SQ\tSN:MT\tLN:16569\tAN:chrM\n");
 * assert.deepEqual(dictionary.get("chrM"), { name: "MT", length: 16569, aliases: ["chrM"] });
 * ```
 */
export function parseDict(text: string | Uint8Array): SequenceDictionary {
  const window = windowOn(text, undefined);
  const parser = new DictParser(undefined);
  while (window.pending > 0) {
    const end = window.lineEnd(window.start);
    if (!parser.add(decodeText(window.bytes.subarray(window.start, end)))) break;
    window.skipLine(end);
  }
  return new SequenceDictionary(parser.contigs);
}

/**
 * Reads a `.dict` file, or the header of a SAM file.
 *
 * @example Usage
 * ```ts
 * import { readDict } from "@seqs/bio/region";
 * import assert from "node:assert/strict";
 *
 * const dictionary = await readDict(new Blob(["@SQ\tSN:chr1\tLN:101\n"]));
 * assert.equal(dictionary.get(0)?.length, 101);
 * ```
 */
export async function readDict(
  source: Source,
  options: ReadOptions = {},
): Promise<SequenceDictionary> {
  const parser = new DictParser(options.name ?? nameOf(source));
  for await (const line of readLines(source, options)) if (!parser.add(line)) break;
  return new SequenceDictionary(parser.contigs);
}

/** The first line is the one that `samtools dict` writes. */
export function dictLines(contigs: Iterable<Contig>): string[] {
  const checked = new SequenceDictionary(contigs);
  return ["@HD\tVN:1.0\tSO:unsorted", ...checked.contigs.map(stringifySqLine)];
}

/**
 * Returns the text of a `.dict` file, which is also a whole SAM header.
 *
 * @example Usage
 * ```ts
 * import { stringifyDict } from "@seqs/bio/region";
 * import assert from "node:assert/strict";
 *
 * const text = stringifyDict([{ name: "chr1", length: 101 }]);
 * assert.equal(text, "@HD\tVN:1.0\tSO:unsorted\n@SQ\tSN:chr1\tLN:101\n");
 * ```
 */
export function stringifyDict(contigs: Iterable<Contig>): string {
  return `${dictLines(contigs).join("\n")}\n`;
}

/**
 * Writes a `.dict` file.
 *
 * @example Usage
 * ```ts
 * import { readDict, writeDict } from "@seqs/bio/region";
 * import assert from "node:assert/strict";
 *
 * const path = await Deno.makeTempFile({ suffix: ".dict" });
 * await writeDict(path, [{ name: "chr1", length: 101 }]);
 * assert.equal((await readDict(path)).size, 1);
 * ```
 */
export async function writeDict(
  destination: Destination,
  contigs: Iterable<Contig>,
  options: Omit<WriteOptions, "append"> = {},
): Promise<void> {
  await writeLines(destination, dictLines(contigs), options);
}
