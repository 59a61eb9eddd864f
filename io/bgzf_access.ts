import { blockSize, END_MARKER, inflateBlock, MAX_BLOCK_SIZE } from "../compress/blocks.ts";
import { MAGIC_SIZE, sniffArchive, sniffCompression } from "../compress/codec.ts";
import { checkInteger, ParseError } from "../internal/errors.ts";
import { Lru } from "../internal/lru.ts";
import type { RandomAccess, RandomAccessOptions } from "./random_access.ts";
import { openSource } from "./source.ts";

/** Options for everything that is opened with an index. */
export interface IndexedOptions extends RandomAccessOptions {
  /** How much recently read data is kept. Default: 8 MiB. */
  cacheBytes?: number;
  /** Turns a missing BGZF end marker into a warning. */
  lenient?: boolean;
}

export function cacheBytesOf(options: IndexedOptions): number {
  return checkInteger("cacheBytes", options.cacheBytes ?? 8 * 1024 * 1024);
}

/** An inflated block. Its data is shared with the cache, and must not be changed. */
export interface Block {
  data: Uint8Array;
  /** Where it starts in the file. */
  offset: number;
  /** Where the next one starts. */
  end: number;
}

/** Tells BGZF from plain data, and refuses any compression that cannot be sought in. */
export async function isBgzf(file: RandomAccess): Promise<boolean> {
  const head = await file.read(0, 1024);
  const compression = head.length < MAGIC_SIZE
    ? "none"
    : sniffArchive(head) ?? sniffCompression(head);
  if (compression === "none" || compression === "bgzf") return compression === "bgzf";
  const reason = `Cannot seek in ${compression === "gzip" ? "plain gzip" : compression} data: ` +
    "random access needs BGZF. Convert it with `seqs compress FILE -o NEW.gz`";
  throw new ParseError("not-bgzf", reason, { source: file.name, byteOffset: 0 });
}

/** The most that is read at once. A query may stop at any block, and a request costs the most. */
const [LOCAL_READ, REMOTE_READ] = [128 * 1024, 4 * 1024 * 1024];

/** Reads a BGZF file's blocks from any place, through a bounded cache. Calls may overlap. */
export class BgzfAccess {
  #file: RandomAccess;
  #cache: Lru<number, Block>;
  /** Buffers to read into, since making one costs as much as filling it. */
  #spares: Uint8Array[] = [];
  /** Where the end marker ends, if there is one. Nothing after it is read. */
  #markerEnd: number | undefined;

  private constructor(file: RandomAccess, markerEnd: number | undefined, options: IndexedOptions) {
    this.#file = file;
    this.#markerEnd = markerEnd;
    this.#cache = new Lru(cacheBytesOf(options));
  }

  /** Checks that the file ends as BGZF must. Closing it stays the caller's job. */
  static async open(file: RandomAccess, options: IndexedOptions): Promise<BgzfAccess> {
    const access = new BgzfAccess(file, await findMarkerEnd(file), options);
    const end = access.#markerEnd;
    if (end !== undefined && end < file.size && !await isPadding(file, end)) {
      const reason = `Ignored the bytes after the BGZF end marker, from byte ${end}`;
      const position = { source: file.name, byteOffset: end };
      options.onWarning?.(new ParseError("trailing-bytes", reason, position));
    }
    if (end !== undefined) return access;
    const reason = "The BGZF end marker is missing, so the file is likely truncated";
    const advice = options.lenient ? "" : ". The `lenient` option reads it all the same";
    const fault = new ParseError("missing-end-marker", reason + advice, { source: file.name });
    if (!options.lenient) throw fault;
    options.onWarning?.(fault);
    return access;
  }

  /**
   * Yields the blocks that start from `offset` up to `end`. Reads run on to `end`, so the closer
   * it is to what will be used, the less is fetched in vain. A block that is inflated `into` a
   * buffer is not cached, and lasts only until the next.
   */
  async *blocks(
    offset: number,
    end: number = Infinity,
    into?: Uint8Array,
  ): AsyncGenerator<Block, void> {
    const file = this.#file;
    let ahead: Uint8Array = new Uint8Array();
    let most = MAX_BLOCK_SIZE;
    let spare: Uint8Array | undefined;
    if (offset > this.size) throw this.#truncated(offset);
    try {
      while (offset < Math.min(end, this.size)) {
        let block = this.#cache.get(offset);
        while (!block) {
          const mayBePadding = ahead[0] === 0 && this.#markerEnd === undefined;
          if (mayBePadding && await isPadding(file, offset)) return;
          const size = blockSize(ahead, file.name, offset);
          if (size && size <= ahead.length) {
            const data = await inflateBlock(ahead.subarray(0, size), file.name, offset, into);
            block = { data, offset, end: offset + size };
            if (!into) this.#cache.set(offset, block, data.length + 256);
          } else if (offset + ahead.length === file.size) throw this.#truncated(offset);
          else {
            // Most blocks are under half the largest size. For the others, a second read follows.
            const least = size ?? ahead.length + MAX_BLOCK_SIZE / 2;
            if (file.isLocal) spare ??= this.#spares.pop() ?? new Uint8Array(LOCAL_READ);
            ahead = await file.read(offset, Math.max(least, Math.min(end - offset, most)), spare);
            most = Math.min(2 * most, file.isLocal ? LOCAL_READ : REMOTE_READ);
          }
        }
        ahead = ahead.subarray(block.end - offset);
        offset = block.end;
        yield block;
      }
    } finally {
      if (spare && this.#spares.length < 4) this.#spares.push(spare);
    }
  }

  /** The size of the file, without what follows its end marker. */
  get size(): number {
    return this.#markerEnd ?? this.#file.size;
  }

  /**
   * Yields the data from the block at `offset` up to the one at `end`, inflated on several threads
   * and past the cache. Each piece lasts until the next. Its errors say nothing true of where.
   */
  async *run(offset: number, end: number, threads: number): AsyncGenerator<Uint8Array, void> {
    if (offset >= this.size) return;
    const { inflateRun } = await import("../compress/block_run.ts");
    const input = await inflateRun(
      openSource(this.#file.pieces(offset, Math.min(end, this.size))),
      threads,
    );
    try {
      const buffer = new Uint8Array(192 * 1024);
      for (let count; (count = await input.read(buffer)) > 0;) yield buffer.subarray(0, count);
    } finally {
      await input.close();
    }
  }

  #truncated(offset: number): ParseError {
    const { name } = this.#file, { size } = this;
    const reason = `Cannot read the BGZF block at byte ${offset}: the file ends at byte ${size}. ` +
      "It is truncated, or the index is of another file";
    return new ParseError("truncated", reason, { source: name, byteOffset: offset });
  }
}

async function isPadding(file: RandomAccess, offset: number): Promise<boolean> {
  if (file.size - offset > MAX_BLOCK_SIZE) return false;
  return (await file.read(offset, MAX_BLOCK_SIZE)).every((byte) => byte === 0);
}

/** Padding or stray bytes may follow the marker, but none that could start a block. */
async function findMarkerEnd(file: RandomAccess): Promise<number | undefined> {
  for (const length of [END_MARKER.length, MAX_BLOCK_SIZE]) {
    const tail = await file.read(Math.max(0, file.size - length), length);
    for (let at = tail.length - 1; at >= 0; at--) {
      if (tail[at] !== END_MARKER[0]) continue;
      const end = at + END_MARKER.length;
      if (END_MARKER.every((byte, i) => tail[at + i] === byte)) {
        return mayStartBlock(tail.subarray(end)) ? undefined : file.size - tail.length + end;
      }
    }
  }
}

/** By the rule of a reading from the start: a member's first bytes at once, or its header later. */
function mayStartBlock(bytes: Uint8Array): boolean {
  const first = bytes.findIndex((byte) => byte !== 0);
  return bytes.some((byte, at) =>
    byte === 0x1f &&
    (at === first
      ? (bytes[at + 1] ?? 0x8b) === 0x8b
      : bytes[at + 1] === 0x8b && bytes[at + 2] === 8)
  );
}
