/** Drives the kernel in internal/assembly/inflate/. */

import { fromHex } from "../internal/hex.ts";
import { INFLATE_HEX } from "../internal/inflate.generated.ts";
import * as layout from "../internal/inflate_layout.ts";
import type { Flater, Inflating, Step } from "./_engine.ts";

const { INPUT, INPUT_SIZE, WINDOW, HISTORY_SIZE } = layout;

interface Kernel {
  bytes: Uint8Array;
  restart(): void;
  inflate(fromBit: number, endBit: number, out: number): number;
  position: { value: number };
  written: { value: number };
  crc32(at: number, size: number, crc: number): number;
}

function instantiate(module: WebAssembly.Module): Kernel {
  const { memory, ...rest } = new WebAssembly.Instance(module).exports;
  return { ...rest, bytes: new Uint8Array((memory as WebAssembly.Memory).buffer) } as Kernel;
}

/** Returns `undefined` where the runtime has no WebAssembly SIMD, forbids it or has no room. */
export function kernelInflating(): Inflating | undefined {
  let module: WebAssembly.Module, forSums: Kernel;
  try {
    forSums = instantiate(module = new WebAssembly.Module(fromHex(INFLATE_HEX)));
  } catch {
    return undefined;
  }
  // Some runtimes have address space for only so many instances, and are slow to collect them.
  const spare: Kernel[] = [];
  return {
    inflater: () =>
      new Inflater(
        spare.pop() ?? instantiate(module),
        (kernel) => spare.length < 4 && spare.push(kernel),
      ),
    crc32(bytes, crc) {
      for (let at = 0; at < bytes.length; at += HISTORY_SIZE) {
        const part = bytes.subarray(at, at + HISTORY_SIZE);
        forSums.bytes.set(part, WINDOW);
        crc = forSums.crc32(WINDOW, part.length, crc);
      }
      return crc >>> 0;
    },
  };
}

class Inflater implements Flater {
  #kernel: Kernel;
  #release: ((kernel: Kernel) => void) | undefined;
  #status = layout.STARVED;
  /** The bytes at INPUT that count as consumed, of which only the first `#usedBits` are decoded. */
  #held = 0;
  #usedBits = 0;
  /** The output that has not been passed on. */
  #start = WINDOW;
  #end = WINDOW;

  constructor(kernel: Kernel, release: (kernel: Kernel) => void) {
    this.#kernel = kernel;
    this.#release = release;
    kernel.restart();
  }

  step(input: Uint8Array, output: Uint8Array): Step {
    let [consumed, produced] = [0, 0];
    while (true) {
      const count = Math.min(this.#end - this.#start, output.length - produced);
      if (count > 0) {
        output.set(this.#kernel.bytes.subarray(this.#start, this.#start += count), produced);
      }
      produced += count;
      if (produced === output.length || this.#status === layout.ENDED) break;
      if (this.#status === layout.INVALID) return { consumed, produced, fault: "invalid data" };
      if (this.#status === layout.STARVED && consumed === input.length) break;
      consumed += this.#inflate(input.subarray(consumed, consumed + INPUT_SIZE - this.#held));
    }
    return { consumed, produced };
  }

  /** Returns how much it consumed, which is no byte that may lie past the end of the stream. */
  #inflate(input: Uint8Array): number {
    const { bytes, inflate, position, written } = this.#kernel;
    if (this.#status === layout.FULL) {
      bytes.copyWithin(WINDOW, this.#end - HISTORY_SIZE, this.#end);
      this.#start = WINDOW + HISTORY_SIZE;
    }
    const from = INPUT + this.#held;
    bytes.set(input, from);
    this.#status = inflate(8 * INPUT + this.#usedBits, 8 * (from + input.length), this.#start);
    this.#end = written.value;
    const next = position.value;
    const to = this.#status === layout.STARVED
      ? from + input.length
      : Math.max(from, next + 7 >> 3);
    bytes.copyWithin(INPUT, next >> 3, to);
    this.#held = to - (next >> 3);
    this.#usedBits = next & 7;
    return to - from;
  }

  reset(): void {
    this.#kernel.restart();
    this.#status = layout.STARVED;
    this.#held = this.#usedBits = 0;
    this.#start = this.#end = WINDOW;
  }

  close(): void {
    this.#release?.(this.#kernel);
    this.#release = undefined;
  }
}
