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
  #body = new Bytes();

  constructor(crc32: Crc32, level: number) {
    this.#crc32 = crc32;
    this.#level = level;
  }

  /** Makes an external block in the way that has lately suited its series best. */
  async external(id: number, data: Uint8Array): Promise<Block> {
    let best = { ...rawBlock(EXTERNAL, data), id };
    if (this.#level === 0 || data.length < SMALLEST) return best;
    const last = this.#winners.get(id);
    // A series that has grown much is likely to be of another kind: unplaced reads have begun.
    const isSettled = last && ++last.uses < TRIAL_PERIOD && data.length < 4 * last.size;
    let winner: Way = "raw";
    for (const way of isSettled ? [last.way] : WAYS) {
      const block = await this.pack(best.type, data, way);
      if (block.data.length < best.data.length) [best, winner] = [{ ...block, id }, way];
    }
    if (!isSettled) this.#winners.set(id, { way: winner, size: data.length, uses: 0 });
    return best;
  }

  async pack(type: number, data: Uint8Array, way: Way): Promise<Block> {
    const raw = rawBlock(type, data);
    if (way === "raw" || this.#level === 0) return raw;
    if (way === "gzip") {
      return { ...raw, method: METHODS.indexOf("gzip"), data: await gzip(data, this.#level) };
    }
    const packed = encodeRans4x8(data, way === "rANS 0" ? 0 : 1);
    return { ...raw, method: METHODS.indexOf("rANS 4x8"), data: packed };
  }

  /**
   * Returns a container's header and its data, which is valid until the next call. A slice, if there
   * is one, starts at the second block.
   */
  container(extent: Extent, bases: number, blocks: Block[]): Uint8Array[] {
    const body = this.#body;
    body.length = 0;
    const starts = blocks.map(({ method, type, id, size, data }) => {
      const start = body.length;
      body.byte(method).byte(type).itf8(id).itf8(data.length).itf8(size).copy(data);
      body.uint32(this.#crc32(body.view.subarray(start)));
      return start;
    });
    const head = writeExtent(new Bytes().uint32(body.length), extent);
    head.ltf8(bases).itf8(blocks.length).itf8Array(starts.slice(1, 2));
    return [head.uint32(this.#crc32(head.view)).view, body.view];
  }
}

async function gzip(data: Uint8Array, level: number): Promise<Uint8Array> {
  const out = new Bytes();
  const done = (): Promise<void> => Promise.resolve();
  const collect = { write: (bytes: Uint8Array) => (out.copy(bytes), done()), close: done };
  const sink = await compressor({ compression: "gzip", level })({ ...collect, abort: done });
  await sink.write(data);
  await sink.close();
  return out.view;
}
