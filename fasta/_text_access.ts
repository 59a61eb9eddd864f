/** The decompressed text of a FASTA file, read at any place. */

import { ParseError } from "../internal/errors.ts";
import { Lru } from "../internal/lru.ts";
import { concat } from "../internal/text.ts";
import { BgzfAccess, cacheBytesOf, type IndexedOptions } from "../io/bgzf_access.ts";
import type { RandomAccess } from "../io/random_access.ts";
import type { GziEntry } from "./gzi.ts";

/** Reads as {@linkcode RandomAccess.read} does. */
export type ReadText = RandomAccess["read"];

const PAGE = 16 * 1024;

/** For sources where each read is a round trip. Calls that want one page share one read. */
export function pagedText(file: RandomAccess, options: IndexedOptions): ReadText {
  const pages = new Lru<number, Promise<Uint8Array>>(cacheBytesOf(options));
  const page = (index: number): Promise<Uint8Array> => {
    let bytes = pages.get(index);
    if (bytes) return bytes;
    pages.set(index, bytes = Promise.resolve(file.read(index * PAGE, PAGE)), PAGE);
    bytes.catch(() => pages.delete(index));
    return bytes;
  };
  return async (position, length) => {
    if (length > PAGE) return await file.read(position, length);
    const first = Math.floor(position / PAGE);
    const start = position - first * PAGE;
    const bytes = start + length <= PAGE
      ? await page(first)
      : concat(await Promise.all([page(first), page(first + 1)]));
    return bytes.subarray(start, start + length);
  };
}

/** Every block that is read must lie where the `.gzi` says, and hold as much. */
export async function bgzfText(
  file: RandomAccess,
  gzi: GziEntry[],
  options: IndexedOptions,
): Promise<ReadText> {
  const access = await BgzfAccess.open(file, options);
  const starts = [{ offset: 0, dataOffset: 0 }, ...gzi];
  if (starts.at(-1)!.offset >= file.size) throw staleGzi(file);
  return async (position, length, spare) => {
    const end = position + length;
    let index = lastAtOrBefore(starts, position);
    const stop = starts[lastAtOrBefore(starts, end - 1) + 1]?.offset;
    let { offset, dataOffset } = starts[index]!;
    const parts: Uint8Array[] = [];
    for await (const block of access.blocks(offset, stop)) {
      const { data } = block;
      parts.push(data.subarray(Math.max(0, position - dataOffset), Math.max(0, end - dataOffset)));
      dataOffset += data.length;
      offset = block.end;
      const next = starts[index + 1];
      if (!next || offset < next.offset) continue;
      if (offset !== next.offset || dataOffset !== next.dataOffset) throw staleGzi(file);
      index++;
    }
    if (parts.length === 1) return parts[0]!;
    if (!spare || spare.length < length) return concat(parts);
    return spare.subarray(
      0,
      parts.reduce((at, part) => (spare.set(part, at), at + part.length), 0),
    );
  };
}

function lastAtOrBefore(starts: GziEntry[], position: number): number {
  let low = 0;
  for (let high = starts.length; high - low > 1;) {
    const middle = (low + high) >>> 1;
    if (starts[middle]!.dataOffset <= position) low = middle;
    else high = middle;
  }
  return low;
}

export function staleGzi(file: RandomAccess): ParseError {
  const reason = "Cannot use the .gzi: the file's blocks are not where it says. It is stale, and " +
    "`seqs index` makes a new one";
  return new ParseError("stale-index", reason, { source: file.name });
}
