// What the tests of CRAM share.

import { writeSam } from "../../sam/mod.ts";
import { decode } from "../_support.ts";

/** Returns a reader's SAM text. */
export async function textOf(reader, options) {
  const parts = [];
  const sink = new WritableStream({ write: (bytes) => void parts.push(decode(bytes)) });
  await writeSam(sink, reader, options);
  return parts.join("");
}

export function seeded(seed) {
  return (limit) => (seed = seed * 48271 % (2 ** 31 - 1)) % limit;
}

export function mutated(bytes, below) {
  const copy = bytes.slice();
  for (let left = 1 + below(3); left > 0; left--) {
    // Headers and tables come first, so half of the changes go there.
    const at = below(below(2) ? copy.length : Math.min(copy.length, 40));
    copy[at] = [0, 0xff, 0x7f, copy[at] ^ 1 << below(8), below(256)][below(5)];
  }
  return copy;
}
