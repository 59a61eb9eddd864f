/** CRAM's index: gzipped text with a line for each contig of each slice (CRAM 3, section 12). */

import { checkOptions, ParseError, quote } from "../internal/errors.ts";
import type { Destination } from "../io/destination.ts";
import type { ReadOptions } from "../io/input.ts";
import { readLines, writeLines } from "../io/lines.ts";
import type { WriteOptions } from "../io/output.ts";
import { nameOf, type Source } from "../io/source.ts";

/** Where a slice of a CRAM file is, and what it covers of one contig. */
export interface CraiEntry {
  /** The 0-based index of the contig in the header, or -1 for the unplaced records. */
  readonly contigIndex: number;
  /** The first position covered, 0-based. It is -1 for none. */
  readonly start: number;
  /** The position after the last, 0-based. */
  readonly end: number;
  /** Where the slice's container starts in the file. */
  readonly containerOffset: number;
  /** Where the slice starts, after the container's header. */
  readonly sliceOffset: number;
  /** Its size in bytes. */
  readonly sliceSize: number;
}

/** Some writers put negative positions, which mean nothing, on the lines of unplaced records. */
const LINE = /^(-1\t-?\d+\t-?\d+|\d{1,10}(\t\d{1,10}){2})(\t\d{1,15}){3}$/;

/**
 * Reads a `.crai` file. `maxBytes` is 1 GiB by default.
 *
 * @example Usage
 * ```ts
 * import { readCrai } from "@seqs/bio/sam";
 * import assert from "node:assert/strict";
 *
 * const [entry] = await readCrai(new Blob(["0\t101\t50\t300\t180\t900\n"]));
 * assert.deepEqual([entry?.start, entry?.end, entry?.containerOffset], [100, 150, 300]);
 * ```
 */
export async function readCrai(source: Source, options: ReadOptions = {}): Promise<CraiEntry[]> {
  const { signal, maxBytes = 2 ** 30, name = nameOf(source) } = checkOptions(options);
  const entries: CraiEntry[] = [];
  let line = 0;
  for await (const raw of readLines(source, { ...options, signal, maxBytes })) {
    const text = raw.trim();
    line++;
    if (text === "") continue;
    if (!LINE.test(text)) {
      const reason = `Cannot parse the CRAM index: got ${quote(text)}, expected six whole numbers`;
      throw new ParseError("invalid-index", reason, { source: name, line });
    }
    const [contigIndex = 0, first = 0, span = 0, ...place] = text.split("\t").map(Number);
    const [containerOffset = 0, sliceOffset = 0, sliceSize = 0] = place;
    const [start, end] = contigIndex < 0 ? [-1, -1] : [first - 1, first - 1 + span];
    entries.push({ contigIndex, start, end, containerOffset, sliceOffset, sliceSize });
  }
  return entries;
}

/**
 * Writes a `.crai` file, gzipped whatever its name.
 *
 * @example Usage
 * ```ts
 * import { readCrai, writeCrai } from "@seqs/bio/sam";
 * import assert from "node:assert/strict";
 *
 * const entries = await readCrai(new Blob(["0\t101\t50\t300\t180\t900\n"]));
 * const path = await Deno.makeTempFile({ suffix: ".crai" });
 * await writeCrai(path, entries);
 * assert.deepEqual(await readCrai(path), entries);
 * ```
 */
export async function writeCrai(
  destination: Destination,
  entries: Iterable<CraiEntry>,
  options: Omit<WriteOptions, "append" | "compression"> = {},
): Promise<void> {
  const lines = Array.from(entries, (entry) => {
    const { contigIndex, start, end, containerOffset, sliceOffset, sliceSize } = entry;
    const line = [contigIndex, start + 1, end - start, containerOffset, sliceOffset, sliceSize]
      .join("\t");
    if (LINE.test(line)) return line;
    throw new TypeError(`Cannot write the index line ${quote(line)}: expected six whole numbers`);
  });
  await writeLines(destination, lines, {
    ...checkOptions(options),
    signal: options.signal,
    compression: "gzip",
  });
}
