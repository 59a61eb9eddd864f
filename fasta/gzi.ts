/**
 * A `.gzi` file says where the blocks of a BGZF file start (the `bgzip` manual page): a count, then
 * two offsets for each block but the first, all as little-endian 64-bit integers.
 */

import { BlockScanner } from "../compress/blocks.ts";
import { checkOptions, ParseError } from "../internal/errors.ts";
import { concat } from "../internal/text.ts";
import { isBgzf } from "../io/bgzf_access.ts";
import type { Destination } from "../io/destination.ts";
import { Input, type ReadOptions } from "../io/input.ts";
import { committing, openOutput, type WriteOptions } from "../io/output.ts";
import {
  RandomAccess,
  type RandomAccessOptions,
  type SeekableSource,
} from "../io/random_access.ts";
import { openSource, type Source } from "../io/source.ts";

/** Where a BGZF block starts. Both offsets are 0-based. */
export interface GziEntry {
  /** In the file. */
  offset: number;
  /** In the decompressed data. */
  dataOffset: number;
}

/** Returns the first entry that does not lie after the one before it, or -1. */
function findDisorder(entries: readonly GziEntry[]): number {
  return entries.findIndex(({ offset, dataOffset }, i) =>
    !Number.isSafeInteger(offset) || offset <= (entries[i - 1]?.offset ?? 0) ||
    !Number.isSafeInteger(dataOffset) || dataOffset < (entries[i - 1]?.dataOffset ?? 0)
  );
}

/** Returns a copy of a caller's entries, or throws a `TypeError`. */
export function checkedGzi(given: Iterable<GziEntry>): GziEntry[] {
  const entries = Array.from(given, ({ offset, dataOffset }) => ({ offset, dataOffset }));
  const bad = findDisorder(entries);
  if (bad < 0) return entries;
  throw new TypeError(`Cannot use .gzi entry ${bad}: expected whole offsets that rise from 1`);
}

/** Walks the blocks of an open file. Like `bgzip`, it lists neither the first nor empty ones. */
export async function scanBlocks(file: RandomAccess): Promise<GziEntry[]> {
  const entries: GziEntry[] = [];
  let end = 0;
  const scanner = new BlockScanner(file.name, ({ offset, size, dataOffset, dataSize }) => {
    if (dataOffset > 0 && dataSize > 0) entries.push({ offset, dataOffset });
    end = offset + size;
  });
  for await (const bytes of file.pieces()) scanner.write(bytes);
  if (end === file.size || (await file.read(end, 1))[0] !== 0x1f) return entries;
  const reason = `Cannot read the BGZF block at byte ${end}: the file is truncated`;
  throw new ParseError("truncated", reason, { source: file.name, byteOffset: end });
}

/**
 * Returns the index of a BGZF file, as `bgzip -r` makes it. Nothing is decompressed.
 *
 * @example Usage
 * ```ts
 * import { buildGzi, writeFasta } from "@seqs/bio/fasta";
 * import assert from "node:assert/strict";
 *
 * const path = await Deno.makeTempFile({ suffix: ".fa.gz" });
 * await writeFasta(path, [{ id: "a", sequence: "ACGT".repeat(20_000) }]);
 * assert.equal((await buildGzi(path)).length, 1);
 * ```
 */
export async function buildGzi(
  source: SeekableSource,
  options: RandomAccessOptions = {},
): Promise<GziEntry[]> {
  const file = await RandomAccess.open(source, options);
  try {
    if (await isBgzf(file)) return await scanBlocks(file);
    const reason = "Cannot index the blocks: the data is not compressed, expected BGZF";
    throw new ParseError("not-bgzf", reason, { source: file.name, byteOffset: 0 });
  } finally {
    await file.close();
  }
}

/**
 * Reads a `.gzi` file.
 *
 * @example Usage
 * ```ts
 * import { readGzi } from "@seqs/bio/fasta";
 * import assert from "node:assert/strict";
 *
 * const { buffer } = BigUint64Array.of(1n, 18549n, 65280n);
 * assert.deepEqual(await readGzi(buffer), [{ offset: 18549, dataOffset: 65280 }]);
 * ```
 */
export async function readGzi(source: Source, options: ReadOptions = {}): Promise<GziEntry[]> {
  // The count may start with any bytes, those of gzip too, so a zero goes first to hide them.
  const raw = openSource(source);
  let hidden = false;
  const read = (into: Uint8Array): Promise<number> =>
    hidden ? raw.read(into) : Promise.resolve((hidden = true, into[0] = 0, 1));
  const input = new Input({ ...raw, read }, options);
  const parts: Uint8Array[] = [];
  try {
    const buffer = new Uint8Array(64 * 1024);
    for (let count; (count = await input.read(buffer)) > 0;) parts.push(buffer.slice(0, count));
  } finally {
    await input.close();
  }
  const view = new DataView(concat(parts).buffer, 1);
  const number = (at: number): number => Number(view.getBigUint64(8 * at, true));
  const fault = (reason: string): ParseError =>
    new ParseError(
      "invalid-index",
      `Cannot parse the .gzi: ${reason}. \`seqs index\` makes a new index`,
      { source: input.name },
    );
  const size = 8 + 16 * (view.byteLength < 8 ? 0 : number(0));
  if (view.byteLength !== size) throw fault(`it has ${view.byteLength} bytes, expected ${size}`);
  const entries = Array.from(
    { length: number(0) },
    (_, i) => ({ offset: number(2 * i + 1), dataOffset: number(2 * i + 2) }),
  );
  if (findDisorder(entries) >= 0) throw fault("its offsets are out of order");
  return entries;
}

/**
 * Writes a `.gzi` file.
 *
 * @example Usage
 * ```ts
 * import { writeGzi } from "@seqs/bio/fasta";
 * import assert from "node:assert/strict";
 *
 * const path = await Deno.makeTempFile({ suffix: ".gzi" });
 * await writeGzi(path, [{ offset: 18549, dataOffset: 65280 }]);
 * assert.equal((await Deno.stat(path)).size, 24);
 * ```
 */
export async function writeGzi(
  destination: Destination,
  entries: Iterable<GziEntry>,
  options: Omit<WriteOptions, "append"> = {},
): Promise<void> {
  const offsets = checkedGzi(entries).flatMap(({ offset, dataOffset }) => [offset, dataOffset]);
  const view = new DataView(new ArrayBuffer(8 + 8 * offsets.length));
  [offsets.length / 2, ...offsets].forEach((n, i) => view.setBigUint64(8 * i, BigInt(n), true));
  const sink = await openOutput(
    destination,
    { ...checkOptions(options), compression: "none" },
    false,
  );
  await committing(sink, () => sink.write(new Uint8Array(view.buffer)));
}
