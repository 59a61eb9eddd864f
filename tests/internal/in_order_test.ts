import assert from "node:assert/strict";
import { inOrder } from "../../internal/in_order.ts";

const turn = (ms = 0) => new Promise((resolve) => setTimeout(resolve, ms));

/** Gives the jobs, and then whatever `last` does. */
function jobs(list, last = () => Promise.resolve()) {
  return () => list.length > 0 ? Promise.resolve(list.shift()) : last();
}

Deno.test("inOrder yields in the order of the jobs, not of their ends", async () => {
  const results = inOrder(jobs([9, 0, 5, 1]), (ms) => turn(ms).then(() => ms), 3);
  assert.deepEqual(await Array.fromAsync(results), [9, 0, 5, 1]);
});

Deno.test("inOrder starts as many jobs as its depth, and no more", async () => {
  let started = 0;
  const results = inOrder(jobs([1, 2, 3, 4, 5, 6]), () => (started++, turn()), 3);
  await results.next();
  await turn(5);
  assert.equal(started, 3);
});

Deno.test("inOrder yields a result while the next job has yet to come", async () => {
  const results = inOrder(jobs([1], () => new Promise(() => {})), (job) => job, 3);
  assert.equal((await results.next()).value, 1);
});

const failure = () => Promise.reject(new Error("failed"));
const FAILURES = {
  "its input": () => inOrder(jobs([1, 2], failure), (job) => turn(2).then(() => job), 4),
  "a job": () => inOrder(jobs([1, 2, 3, 4]), (n) => n > 2 ? failure() : turn(2).then(() => n), 4),
};

for (const [title, start] of Object.entries(FAILURES)) {
  Deno.test(`inOrder yields the results before a failure of ${title}`, async () => {
    const seen = [];
    await assert.rejects(async () => {
      for await (const result of start()) seen.push(result);
    }, /failed/);
    assert.deepEqual(seen, [1, 2]);
  });
}
