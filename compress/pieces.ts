import { checkInteger } from "../internal/errors.ts";
import { threadCount } from "../internal/host.ts";
import { handled } from "../internal/in_order.ts";
import type { PoolWorker } from "../internal/workers.ts";
import { BLOCK_DATA_SIZE, MAX_BLOCK_SIZE } from "./_bgzf_block.ts";
import type { Done } from "./_jobs.ts";
import { BufferPool, compressionWorkers, share } from "./_pool.ts";
import type { CompressOptions } from "./compress.ts";

export { END_MARKER } from "./_bgzf_block.ts";

const BLOCKS = 4;

/** The largest piece. */
export const PIECE_SIZE = BLOCKS * BLOCK_DATA_SIZE;

type Deliver = (blocks: Uint8Array) => Promise<void>;

/**
 * Turns pieces of any number of files into BGZF blocks, on one set of threads and buffers. Blocks
 * stand alone, so nothing is kept for a file between its pieces.
 */
export class PieceCompressor {
  #pool = new BufferPool(PIECE_SIZE, BLOCKS * MAX_BLOCK_SIZE);
  #running: [Promise<Done>, Deliver][] = [];
  #workers: PoolWorker[] = [];
  #total = 0;
  readonly level: number;
  #threads: number;

  constructor(options: CompressOptions) {
    this.level = checkInteger("level", options.level ?? 6, 0, 9);
    this.#threads = threadCount(options.threads);
  }

  /** `fill` writes a piece and returns its size. Pieces are delivered in the order they came. */
  async add(fill: (into: Uint8Array) => number, deliver: Deliver): Promise<void> {
    const buffers = this.#pool.take();
    const inputSize = fill(buffers.input);
    // Workers take longer to start than a little data takes to compress.
    if (this.#total <= 4 * PIECE_SIZE && (this.#total += inputSize) > 4 * PIECE_SIZE) {
      this.#workers = compressionWorkers(this.#threads);
    }
    const job = { kind: "deflate-blocks", level: this.level, inputSize, ...buffers } as const;
    this.#running.push([handled(share(this.#workers, job)), deliver]);
    await this.flush(this.#workers.length && 3 * this.#workers.length + 4);
  }

  /** Delivers all pieces but the last `keepRunning`. */
  async flush(keepRunning = 0): Promise<void> {
    while (this.#running.length > keepRunning) {
      const [running, deliver] = this.#running.shift()!;
      const done = await running;
      await deliver(done.output.subarray(0, done.outputSize));
      this.#pool.release(done);
    }
  }
}
