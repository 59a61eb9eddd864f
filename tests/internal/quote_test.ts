import assert from "node:assert/strict";
import { quote } from "../../internal/errors.ts";
import { decodeText } from "../../internal/text.ts";

Deno.test("quote shows a byte that is not UTF-8 as a byte, and leaves such text alone", () => {
  assert.equal(quote(decodeText(Uint8Array.of(0x35, 0xb5, 0x5c, 0xff))), String.raw`"5\xb5\\\xff"`);
  assert.equal(quote("µ \\udcb5 \u{10080}"), '"µ \\\\udcb5 \u{10080}"');
});
