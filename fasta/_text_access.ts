/** The decompressed text of a FASTA file, read at any place. */

import { MAX_BLOCK_SIZE } from "../compress/blocks.ts";
import { ParseError } from "../internal/errors.ts";
import { Lru } from "../internal/lru.ts";
import { concat } from "../internal/text.ts";
import { BgzfAccess, type Block, cacheBytesOf, type IndexedOptions } from "../io/bgzf_access.ts";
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
  // Calls may overlap, so each takes a buffer of its own.
  const idle: Sweep[] = [];
  return async (position, length, spare) => {
    if (spare && spare.length < length) spare = undefined;
    const sweep = spare && file.isLocal ? idle.pop() ?? new Sweep(access) : undefined;
    const end = position + length;
    let index = lastAtOrBefore(starts, position);
    const stop = starts[lastAtOrBefore(starts, end - 1) + 1]?.offset;
    let { offset, dataOffset } = starts[index]!;
    const parts: Uint8Array[] = [];
    let size = 0;
    for await (const block of (sweep ?? access).blocks(offset, stop)) {
      const { data } = block;
      const part = data.subarray(Math.max(0, position - dataOffset), Math.max(0, end - dataOffset));
      if (spare) spare.set(part, size);
      else parts.push(part);
      size += part.length;
      dataOffset += data.length;
      offset = block.end;
      const next = starts[index + 1];
      if (!next || offset < next.offset) continue;
      if (offset !== next.offset || dataOffset !== next.dataOffset) throw staleGzi(file);
      index++;
    }
    if (sweep) idle.push(sweep);
    return spare?.subarray(0, size) ?? (parts.length === 1 ? parts[0]! : concat(parts));
  };
}

/**
 * Reads that come in the file's order need only the last block again. So one buffer serves them,
 * where the cache would turn the whole file into garbage.
 */
class Sweep {
  #access: BgzfAccess;
  #buffer = new Uint8Array(MAX_BLOCK_SIZE + 1);
  #last: Block | undefined;

  constructor(access: BgzfAccess) {
    this.#access = access;
  }

  async *blocks(offset: number, end: number | undefined): AsyncGenerator<Block, void> {
    if (this.#last?.offset === offset) {
      yield this.#last;
      offset = this.#last.end;
    }
    for await (const block of this.#access.blocks(offset, end, this.#buffer)) {
      yield this.#last = block;
    }
  }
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
