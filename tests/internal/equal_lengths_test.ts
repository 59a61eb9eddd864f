import assert from "node:assert/strict";
import { kernels, twins } from "./_kernels.ts";
import { Slabs } from "../../internal/slabs.ts";
import { STRIDE } from "../../internal/slots.ts";
import { encode } from "../_support.ts";

for (const length of [16, 17, 32, 40]) {
  Deno.test(`kernels.scanFastq() checks every byte of a second read of ${length} bases`, () => {
    const read = `@r\n${"A".repeat(length)}\n+\n${"I".repeat(length)}\n`;
    const text = encode(read.repeat(3));
    const slabs = new Slabs();
    const [bytes, offsets] = [slabs.bytes(text.length), slabs.integers(3 * STRIDE)];
    const compare = (to) => {
      const [actual, expected] = [kernels, twins].map(({ scanFastq }) =>
        offsets.slice(0, scanFastq(bytes, 0, to, offsets, 3) * STRIDE).join()
      );
      assert.equal(actual, expected);
    };
    for (let at = read.length; at <= 2 * read.length; at++) {
      bytes.set(text);
      compare(at);
      for (let byte = 0; byte < 256; byte++) {
        bytes[at] = byte;
        compare(text.length);
      }
    }
    slabs.release();
  });
}
