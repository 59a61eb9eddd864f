/** Decompresses the blocks of slices, on other threads where that pays. */

import { threadCount } from "../../internal/host.ts";
import { handled } from "../../internal/in_order.ts";
import { workersBeside } from "../../internal/workers.ts";
import { type Block, unpackAll } from "./block.ts";
// Loads nothing, but makes `deno pack` compile the worker's entry file.
import type {} from "./_worker.ts";

/** A worker is started after this many bytes, and given slices of up to that many. */
const [WORTH_A_WORKER, LARGEST_SENT] = [4 << 20, 64 << 20];

/** The blocks' data lies in `buffer` too, after the room for what it decompresses to. */
export interface UnpackJob {
  blocks: Block[];
  buffer: Uint8Array<ArrayBuffer>;
}

export interface UnpackReply {
  buffer: Uint8Array;
  failed: Block[] | undefined;
}

export class Unpacker {
  /** How many slices are to be under way at once. */
  readonly depth: number;
  #seen = 0;
  #turn = 0;
  #spare: Uint8Array[] = [];

  constructor(threads: number | undefined) {
    this.depth = Math.min(threadCount(threads), 3);
  }

  /** Copies the blocks, and returns what gives their decompressed bytes, end to end. */
  start(stored: Block[]): () => Promise<Uint8Array> {
    const size = stored.reduce((sum, block) => sum + block.size, 0);
    const buffer = this.#take(stored.reduce((sum, block) => sum + block.data.length, size));
    let at = size;
    const blocks = stored.map((block) => {
      buffer.set(block.data, at);
      return { ...block, data: buffer.subarray(at, at += block.data.length) };
    });
    const isWorthIt = (this.#seen += size) > WORTH_A_WORKER && size <= LARGEST_SENT;
    const workers = workersBeside(import.meta.url, isWorthIt ? this.depth - 1 : 0);
    const worker = workers[this.#turn++ % workers.length];
    if (worker?.state !== "ready") return () => unpackAll(blocks, buffer);
    const done = handled(worker.call<UnpackReply>({ blocks, buffer }, [buffer.buffer]));
    return async () => {
      const { buffer, failed } = await done;
      // An error loses its class between threads, so a failed job is done again here.
      return failed ? await unpackAll(failed, buffer) : buffer;
    };
  }

  /** Takes back bytes that nothing uses any more. Fresh ones would pile up between collections. */
  release(buffer: Uint8Array): void {
    if (this.#spare.length < this.depth) this.#spare.push(buffer);
  }

  #take(size: number): Uint8Array<ArrayBuffer> {
    const spare = this.#spare.pop() as Uint8Array<ArrayBuffer> | undefined;
    return spare && spare.length >= size ? spare : new Uint8Array(size + (size >>> 1));
  }
}
