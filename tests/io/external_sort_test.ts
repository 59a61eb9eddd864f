import assert from "node:assert/strict";
import { sortedOrder } from "../../internal/sorted_order.ts";
import { ExternalSort } from "../../io/external_sort.ts";
import { check, decode, encode, fc, tempDir } from "../_support.ts";

const key = fc.oneof(fc.nat(3), fc.maxSafeNat(), fc.nat(5).map((n) => n * 2 ** 32));
const textOf = ({ bytes, start, end }) => decode(bytes.subarray(start, end));
const byText = (a, b) => a < b ? -1 : Number(a > b);

async function sorted(items, options, breakTie) {
  const sort = new ExternalSort(options, breakTie);
  try {
    for (const [key, text] of items) {
      const at = sort.reserve(key, text.length);
      sort.bytes.set(encode(text), at);
      if (sort.isFull) await sort.spill();
    }
    const found = [];
    for (const cursor = await sort.sorted(); cursor.next();) {
      found.push([cursor.key, textOf(cursor)]);
    }
    return found;
  } finally {
    await sort.close();
  }
}

Deno.test("sortedOrder() is a stable sort", () => {
  check(fc.property(fc.array(key, { size: "large" }), (keys) => {
    const expected = [...keys.keys()].sort((a, b) => keys[a] - keys[b]);
    assert.deepEqual([...sortedOrder(Float64Array.from(keys))], expected);
  }));
});

Deno.test("ExternalSort is a stable sort at any budget, with or without a tie-break", async () => {
  const items = fc.array(fc.tuple(key, fc.string()), { size: "medium" });
  const budget = fc.constantFrom(1, 150, 1000, undefined);
  await check(fc.asyncProperty(items, budget, fc.boolean(), async (items, maxMemory, ties) => {
    const breakTie = ties ? (a, b) => byText(textOf(a), textOf(b)) : undefined;
    assert.deepEqual(
      await sorted(items, { maxMemory }, breakTie),
      items.toSorted((a, b) => a[0] - b[0] || (ties ? byText(a[1], b[1]) : 0)),
    );
  }));
});

Deno.test("ExternalSort takes items larger than its budget and its buffers", async () => {
  const items = [[3, "c".repeat(3e6)], [1, "a"], [2, "b".repeat(7e6)], [0, "z".repeat(3e5)]];
  assert.deepEqual(await sorted(items, { maxMemory: 2e6 }), [3, 1, 2, 0].map((i) => items[i]));
});

Deno.test("ExternalSort leaves no file behind, even while it runs", async () => {
  using dir = tempDir();
  const sort = new ExternalSort({ maxMemory: 1, tempFolder: dir.path });
  sort.reserve(1, 5);
  await sort.spill();
  assert.deepEqual(dir.names(), []);
  await sort.close();
});

Deno.test("ExternalSort names a folder it cannot spill to", async () => {
  await assert.rejects(sorted([[1, "a"]], { maxMemory: 1, tempFolder: "/no/such" }), {
    message: "Cannot write a temporary file in /no/such: no such file or folder",
  });
});
