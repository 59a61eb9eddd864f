/**
 * XZ Embedded, out of the package `xz-decompress`. The package's own stream class lets only one file
 * be open at a time, so two files of mates would wait for each other for ever. Each file here gets
 * its own instance of the WebAssembly instead.
 *
 * @module
 */

import * as library from "xz-decompress";

/** What the WebAssembly of the pinned version exports. */
interface Exports {
  memory: WebAssembly.Memory;
  create_context(): number;
  destroy_context(context: number): void;
  supply_input(context: number, size: number): void;
  get_next_output(context: number): number;
}

interface Loader {
  _moduleInstance: WebAssembly.Instance | undefined;
  _getModuleInstance(): Promise<void>;
}

/** The 32-bit fields of a context. */
const [CAPACITY, INPUT, INPUT_USED, OUTPUT, OUTPUT_USED] = [0, 1, 2, 4, 5];
/** `enum xz_ret` in xz.h. */
const FAULTS: Record<number, Fault> = { 4: "dictionary", 6: "filter" };

/** A dictionary of over 64 MiB, a filter other than LZMA2, or anything else. */
export type Fault = "dictionary" | "filter" | "damage";

let loading: Promise<unknown> = Promise.resolve();

/** Decodes the blocks of an xz stream, and verifies their headers and their CRC-32 or CRC-64. */
export class BlockDecoder {
  #exports: Exports;
  #context = 0;

  private constructor(exports: Exports) {
    this.#exports = exports;
  }

  /** The package leaves each new instance in one static field, so they are made in turn. */
  static load(): Promise<BlockDecoder> {
    // The package is CommonJS marked as a module, so bundlers disagree on where its exports are.
    const loader =
      (library.XzReadableStream ?? library.default.XzReadableStream) as unknown as Loader;
    const load = async (): Promise<BlockDecoder> => {
      await loader._getModuleInstance();
      return new BlockDecoder(loader._moduleInstance!.exports as unknown as Exports);
    };
    return loading = loading.then(load, load);
  }

  /** Gets ready for the header of a stream. */
  reset(): void {
    if (this.#context) this.#exports.destroy_context(this.#context);
    this.#context = this.#exports.create_context();
  }

  /** Yields what `input` decodes to. Some of that may be held back until the next call. */
  *push(input: Uint8Array, toError: (fault: Fault) => Error): Generator<Uint8Array> {
    const [exports, context] = [this.#exports, this.#context];
    // Memory grows when a dictionary is made, which ends the life of any view.
    const fields = (): Uint32Array => new Uint32Array(exports.memory.buffer, context, 6);
    const view = (field: number, size: number): Uint8Array =>
      new Uint8Array(exports.memory.buffer, fields()[field], size);
    while (input.length > 0) {
      const part = input.subarray(0, fields()[CAPACITY]);
      view(INPUT, part.length).set(part);
      exports.supply_input(context, part.length);
      fields()[OUTPUT_USED] = 0;
      const status = exports.get_next_output(context);
      if (status !== 0) throw toError(FAULTS[status] ?? "damage");
      input = input.subarray(fields()[INPUT_USED]);
      if (fields()[OUTPUT_USED]) yield view(OUTPUT, fields()[OUTPUT_USED]!);
    }
  }
}
