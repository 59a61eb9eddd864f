import assert from "node:assert/strict";
import {
  ChunkEncoder,
  concat,
  decodeAscii,
  decodeText,
  encodeText,
  encodeTextInto,
} from "../../internal/text.ts";
import { check, encode, fc } from "../_support.ts";

/** As Python's `bytes.decode("utf-8", "surrogateescape")`. */
const CASES = [
  [[0x61, 0xb5], "a\udcb5"],
  [[0xc2, 0xb5], "µ"],
  [[0xef, 0xbb, 0xbf, 0x61], "\ufeffa"],
  [[0xef, 0xbf, 0xbd, 0xff], "\ufffd\udcff"],
  [[0xc0, 0x80], "\udcc0\udc80"],
  [[0xed, 0xa0, 0x80], "\udced\udca0\udc80"],
  [[0xf4, 0x90, 0x80, 0x80], "\udcf4\udc90\udc80\udc80"],
  [[0xe2, 0x82], "\udce2\udc82"],
  [[0xf0, 0x90, 0x82, 0x80, 0x80], "\u{10080}\udc80"],
];

Deno.test("decodeText and encodeText escape exactly the bytes that are not UTF-8", () => {
  for (const [bytes, text] of CASES) {
    assert.equal(decodeText(Uint8Array.from(bytes)), text);
    assert.deepEqual([...encodeText(text)], bytes);
  }
});

Deno.test("encodeText and encodeTextInto undo decodeText for any bytes", () => {
  const edges = [0, 0x41, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc2, 0xe0, 0xed, 0xef, 0xf0, 0xf4];
  const property = fc.property(fc.array(fc.constantFrom(...edges)), (list) => {
    const text = decodeText(Uint8Array.from(list));
    assert.deepEqual([...encodeText(text)], list);
    const into = new Uint8Array(2 + 3 * text.length);
    assert.deepEqual([...into.subarray(2, encodeTextInto(text, into, 2))], list);
  });
  check(property, 1000);
});

Deno.test("decodeAscii answers only for ASCII", () => {
  assert.equal(decodeAscii(encode("a\0~")), "a\0~");
  for (const [bytes] of CASES) assert.equal(decodeAscii(Uint8Array.from(bytes)), undefined);
});

Deno.test("ChunkEncoder gives the same bytes wherever a text is cut", () => {
  const text = "a🧬\u{10080}µ";
  for (let at = 0; at <= text.length; at++) {
    const encoder = new ChunkEncoder();
    const parts = [text.slice(0, at), "", text.slice(at)].map((part) => encoder.encode(part));
    assert.deepEqual(concat([...parts, encoder.flush()]), encode(text));
  }
});

Deno.test("ChunkEncoder keeps half a character in its place before a chunk of bytes", () => {
  const encoder = new ChunkEncoder();
  const parts = [encoder.encode("a\ud83e"), encoder.encode(encode("b")), encoder.flush()];
  assert.deepEqual(concat(parts), encode("a\ufffdb"));
});
