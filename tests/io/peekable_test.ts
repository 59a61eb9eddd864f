import assert from "node:assert/strict";
import { peekable } from "../../io/mod.ts";

for (
  const [kind, of] of [["an array", (items) => items], [
    "a stream",
    (items) => ReadableStream.from(items),
  ]]
) {
  Deno.test(`peekable shows the next item of ${kind} without taking it`, async () => {
    const items = peekable(of([1, 2, 3]));
    assert.deepEqual([await items.peek(), await items.peek(), (await items.next()).value], [
      1,
      1,
      1,
    ]);
    assert.deepEqual(await Array.fromAsync(items), [2, 3]);
    assert.deepEqual([await items.peek(), await items.hasNext()], [undefined, false]);
    assert.equal(await peekable(of([])).hasNext(), false);
    assert.equal(await peekable(of([undefined])).hasNext(), true);
  });

  Deno.test(`takeWhile and dropWhile leave the item of ${kind} that stops them`, async () => {
    const items = peekable(of([1, 2, 3, 4, 5]));
    assert.deepEqual(await items.takeWhile((n) => n < 3), [1, 2]);
    assert.equal(await items.dropWhile((n) => n < 4), items);
    assert.deepEqual(await items.takeWhile(() => true), [4, 5]);
    assert.ok((await items.next()).done);
  });
}

Deno.test("peekable releases its source", async () => {
  let cancelled = false;
  {
    const pull = (controller) => controller.enqueue(1);
    await using items = peekable(new ReadableStream({ pull, cancel: () => cancelled = true }));
    assert.equal(await items.peek(), 1);
  }
  assert.ok(cancelled);
});
