/** Compresses blocks, and frames them and their containers (CRAM 3, sections 7 and 8). */

import { compressor } from "../../../compress/compress.ts";
import type { Crc32 } from "../../../compress/whole.ts";
import { type Block, EXTERNAL, METHODS } from "../block.ts";
import type { Extent } from "../container.ts";
import { Bytes } from "./bytes.ts";
import { encodeRans4x8 } from "./rans.ts";

const WAYS = ["raw", "rANS 0", "rANS 1", "gzip"] as const;
type Way = typeof WAYS[number];

/** The way that won a trial is used for this many blocks of its series. */
const TRIAL_PERIOD = 24;
/** Below this size, no way makes up for its own framing. */
const SMALLEST = 32;

export function rawBlock(type: number, data: Uint8Array): Block {
  return { method: 0, type, id: 0, size: data.length, data };
}

export function writeExtent(out: Bytes, extent: Extent): Bytes {
  const { referenceId, start, span, recordCount, recordsBefore } = extent;
  return out.itf8(referenceId).itf8(start).itf8(span).itf8(recordCount).ltf8(recordsBefore);
}

export class Packer {
  #crc32: Crc32;
  #level: number;
  #winners = new Map<number, { way: Way; size: number; uses: number }>();
  /** These are reused, since fresh ones would pile up between collections. */
  #trial = new Bytes();
  /** The external blocks of the next container, framed, and their number. */
  #externals = new Bytes();
  #count = 0;

  constructor(crc32: Crc32, level: number) {
    this.#crc32 = crc32;
    this.#level = level;
  }

  /** Adds an external block to the next container, in the way that has lately suited its series. */
  async addExternal(id: number, data: Uint8Array): Promise<void> {
    const out = this.#externals, start = out.length;
    this.#count++;
    if (this.#level === 0 || data.length < SMALLEST) {
      return this.#frame(out, { ...rawBlock(EXTERNAL, data), id });
    }
    const last = this.#winners.get(id);
    // A series that has grown much is likely to be of another kind: unplaced reads have begun.
    const isSettled = last && ++last.uses < TRIAL_PERIOD && data.length < 4 * last.size;
    let [winner, least]: [Way, number] = ["raw", data.length];
    for (const way of isSettled ? [last.way] : WAYS) {
      const block = await this.pack(EXTERNAL, data, way);
      if (block.data.length >= least) continue;
      [winner, least, out.length] = [way, block.data.length, start];
      this.#frame(out, { ...block, id });
    }
    if (winner === "raw") this.#frame(out, { ...rawBlock(EXTERNAL, data), id });
    if (!isSettled) this.#winners.set(id, { way: winner, size: data.length, uses: 0 });
  }

  #frame(out: Bytes, { method, type, id, size, data }: Block): void {
    const start = out.length;
    out.byte(method).byte(type).itf8(id).itf8(data.length).itf8(size).copy(data);
    out.uint32(this.#crc32(out.view.subarray(start)));
  }

  /** The block lasts until the next is made. */
  async pack(type: number, data: Uint8Array, way: Way): Promise<Block> {
    const raw = rawBlock(type, data);
    if (way === "raw" || this.#level === 0) return raw;
    const out = this.#trial;
    out.length = 0;
    if (way === "gzip") {
      return { ...raw, method: METHODS.indexOf("gzip"), data: await gzip(data, this.#level, out) };
    }
    const packed = encodeRans4x8(data, way === "rANS 0" ? 0 : 1, out);
    return { ...raw, method: METHODS.indexOf("rANS 4x8"), data: packed };
  }

  /**
   * Returns a container of these blocks and then the external ones, in parts that are valid until
   * the next call. A slice, if there is one, starts at the second block.
   */
  container(extent: Extent, bases: number, blocks: Block[]): Uint8Array[] {
    const [first, rest] = [new Bytes(), this.#externals.view];
    const starts = blocks.map((block) => {
      const start = first.length;
      this.#frame(first, block);
      return start;
    });
    const head = writeExtent(new Bytes().uint32(first.length + rest.length), extent);
    head.ltf8(bases).itf8(blocks.length + this.#count).itf8Array(starts.slice(1, 2));
    this.#externals.length = this.#count = 0;
    return [head.uint32(this.#crc32(head.view)).copy(first.view).view, rest];
  }
}

async function gzip(data: Uint8Array, level: number, out: Bytes): Promise<Uint8Array> {
  const done = (): Promise<void> => Promise.resolve();
  const collect = { write: (bytes: Uint8Array) => (out.copy(bytes), done()), close: done };
  const sink = await compressor({ compression: "gzip", level })({ ...collect, abort: done });
  await sink.write(data);
  await sink.close();
  return out.view;
}
