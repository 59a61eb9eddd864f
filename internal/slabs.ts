/**
 * Reusable buffers inside the kernels' memory. Reading straight into one lets every kernel work on
 * the data where it lies, and reuse spares the page faults that make fresh buffers cost more than
 * parsing. When they run out, ordinary buffers stand in and the twins do the work.
 *
 * @module
 */

import { wasm } from "./wasm.ts";

/** Small enough that a batch stays in the processor's cache from one kernel to the next. */
export const SLAB_SIZE = 256 * 1024;

/** Kernels may touch this much past the end of their data. */
const PADDING = 64;

/** The kernels' own tables lie below this address; the build checks it. */
export const FIRST_SLAB = 320 * 1024;

const free: Uint8Array[] = [];
let untouched = FIRST_SLAB;

/** Returns a buffer of {@linkcode SLAB_SIZE} bytes with any content. */
export function takeSlab(): Uint8Array {
  if (free.length > 0) return free.pop()!;
  if (!wasm || untouched + SLAB_SIZE + PADDING > wasm.memory.byteLength) {
    return new Uint8Array(SLAB_SIZE);
  }
  untouched += SLAB_SIZE + PADDING;
  return new Uint8Array(wasm.memory, untouched - SLAB_SIZE - PADDING, SLAB_SIZE);
}

/** Gives back a slab that nothing will touch again. */
export function releaseSlab(slab: Uint8Array): void {
  if (wasm ? slab.buffer === wasm.memory : free.length < 16) free.push(slab);
}

/** The slabs of one piece of work, handed out in parts and given back together. */
export class Slabs {
  #taken: Uint8Array[] = [];
  #rest: Uint8Array = new Uint8Array();

  /** Returns `size` bytes with any content. More than a slab comes from the ordinary heap. */
  bytes(size = SLAB_SIZE): Uint8Array {
    if (size > SLAB_SIZE) return new Uint8Array(size);
    if (size > this.#rest.length) this.#taken.push(this.#rest = takeSlab());
    const part = this.#rest.subarray(0, size);
    this.#rest = this.#rest.subarray((size + PADDING + 15) & ~15);
    return part;
  }

  integers(length: number): Int32Array {
    const { buffer, byteOffset } = this.bytes(length * 4);
    return new Int32Array(buffer, byteOffset, length);
  }

  floats(length: number): Float64Array {
    const { buffer, byteOffset } = this.bytes(length * 8);
    return new Float64Array(buffer, byteOffset, length);
  }

  release(): void {
    this.#rest = new Uint8Array();
    for (const slab of this.#taken.splice(0)) releaseSlab(slab);
  }
}
