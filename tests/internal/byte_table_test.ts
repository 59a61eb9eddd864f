import assert from "node:assert/strict";
import { ByteTable } from "../../internal/byte_table.ts";
import { Keys } from "../../internal/keys.ts";
import { Slabs } from "../../internal/slabs.ts";
import { STRIDE } from "../../internal/slots.ts";
import { decode, encode } from "../_support.ts";

/** Returns a table, and a function that adds ASCII texts to it and returns their entries. */
function open({ collide = false } = {}) {
  const table = new ByteTable("", { values: true });
  const keys = new Keys(new Slabs(), 100_000);
  const add = (texts) => {
    const offsets = new Int32Array(texts.length * STRIDE);
    let at = 0;
    texts.forEach((text, i) => offsets.set([at, at += text.length], i * STRIDE));
    keys.load({ bytes: encode(texts.join("")), offsets, length: texts.length }, 0, 1);
    if (collide) keys.hashes.fill(-1);
    return texts.map((_, i) => table.add(keys, i));
  };
  return { table, add };
}

function assertHolds({ table, add }, texts) {
  const entries = add(texts);
  assert.deepEqual(add(texts), entries);
  assert.equal(table.size, texts.length);
  assert.deepEqual([...table.entries()], entries);
  assert.deepEqual(entries.map((entry) => decode(table.key(entry))), texts);
}

Deno.test("ByteTable finds every key again after its pages have split", () => {
  assertHolds(open(), Array.from({ length: 60_000 }, (_, i) => `read${i}`));
});

Deno.test("ByteTable tells apart keys with one hash", () => {
  const texts = ["", "\0", "\0\0", "A", "A\0", "C", "AAAA", "AAAC", "AAAAA", "AAAAC", "CAAAA"];
  assertHolds(open({ collide: true }), texts);
});

Deno.test("ByteTable holds keys larger than its chunks", () => {
  const long = "A".repeat(4_200_000);
  assertHolds(open(), ["A", `${long}A`, "C", `${long}C`, "G"]);
});

Deno.test("ByteTable holds values past 2^32", () => {
  const { table, add } = open();
  const [entry] = add(["A"]);
  assert.equal(table.value(entry), 0);
  for (const value of [1, 2 ** 31, 2 ** 32 - 1, 2 ** 32, 2 ** 53 - 1]) {
    table.setValue(entry, value);
    assert.equal(table.value(entry), value);
  }
});

Deno.test("ByteTable tells apart keys that start alike, wherever they part and end", () => {
  const stem = "instrument:run:flowcell:lane:tile:".repeat(9);
  const texts = [...stem].flatMap((_, i) => [stem.slice(0, -i - 1), `${stem.slice(0, i)}?x`]);
  assertHolds(open({ collide: true }), [stem, ...texts, `?${stem.slice(1, 40)}`]);
});
