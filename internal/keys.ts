import { kernelsOf } from "./kernels.ts";
import type { Slabs } from "./slabs.ts";
import { hashFields } from "./twins/hash.ts";

const kernels = /* @__PURE__ */ kernelsOf({ hashFields });

/** Byte strings laid out as a batch's fields are, with `STRIDE` offsets for each. */
export interface Fields {
  bytes: Uint8Array;
  offsets: Int32Array;
  length: number;
}

/** One field of each record of a batch, hashed in one go, to be looked up in tables. */
export class Keys {
  /** Two for each key. */
  readonly hashes: Int32Array;
  view: DataView = new DataView(new ArrayBuffer(0));
  offsets: Int32Array = new Int32Array();
  length = 0;
  /** The slots that hold where a key starts and ends. */
  start = 0;
  end = 0;
  /** Random, so that no file is slow every time. Results never depend on it. */
  #seed = Math.random() * 2 ** 30 | 0;

  constructor(slabs: Slabs, capacity: number) {
    this.hashes = slabs.integers(2 * capacity);
  }

  /** Replaces the keys. They last as long as `fields` does. */
  load({ bytes, offsets, length }: Fields, start: number, end: number): this {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.offsets = offsets;
    this.length = length;
    this.start = start;
    this.end = end;
    kernels.hashFields(bytes, offsets, length, start, end, this.#seed, this.hashes);
    return this;
  }
}
