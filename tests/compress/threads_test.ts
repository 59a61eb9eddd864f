import assert from "node:assert/strict";
import { STREAM_OUTPUT_SIZE } from "../../compress/_gunzip.ts";
import { DecompressStream } from "../../compress/mod.ts";
import { copy } from "../../io/mod.ts";
import { ROOT, run, tempDir } from "../_support.ts";
import {
  block,
  blocks,
  deflate,
  EOF,
  eventually,
  flipped,
  inflate,
  join,
  member,
  noise,
  onThreads,
  same,
  settle,
} from "./_fixtures.ts";

const DATA = noise(1_500_000, "AAAAACGT\n");
const BLOCKS = blocks(DATA);
const GZIP = member(DATA, { level: 1 });
const BGZF = join(...BLOCKS, EOF);
const RUN = new Uint8Array(5 << 20).fill(65);
const amid = (...parts) => join(...BLOCKS.slice(0, 20), ...parts, ...BLOCKS.slice(20), EOF);
const padded = (one) => join(one.subarray(0, -8), [0], one.subarray(-8)).with(16, one[16] + 1);
const FIRST = DATA.subarray(0, 20 * 60_000);
const dataAmid = (part) => join(FIRST, part, DATA.subarray(FIRST.length));

/** The input, the bytes that come out, and the code of the error or warning after them. */
const CASES = {
  "gzip": [GZIP, DATA],
  "gzip members and padding": [join(GZIP, [0, 0], member(RUN), [0]), join(DATA, RUN)],
  "gzip of exactly two buffers": [
    member(join(DATA, RUN).subarray(0, 2 * STREAM_OUTPUT_SIZE), { level: 1 }),
    join(DATA, RUN).subarray(0, 2 * STREAM_OUTPUT_SIZE),
  ],
  "gzip with trailing bytes": [join(GZIP, "junk"), DATA, "trailing-bytes"],
  "gzip cut short": [GZIP.subarray(0, -3), DATA, "truncated"],
  "gzip with a wrong CRC": [flipped(GZIP, -6), DATA, "corrupt"],
  "gzip with a wrong CRC amid small members": [
    join(GZIP, member("a"), member(""), flipped(member("b"), -6), member("c")),
    join(DATA, "ab"),
    "corrupt",
  ],
  "gzip with a wrong length": [flipped(GZIP, -2), DATA, "corrupt"],
  "BGZF": [BGZF, DATA],
  "BGZF with end markers in the middle": [amid(EOF, EOF), DATA],
  "BGZF with padding in the middle": [amid([0, 0, 0]), DATA],
  "BGZF with gzip in the middle": [amid(member("x")), dataAmid("x")],
  "BGZF that expands a lot": [amid(...blocks(RUN, 65536)), dataAmid(RUN)],
  "BGZF with junk in the middle": [amid("junk"), FIRST, "corrupt"],
  "BGZF with a wrong CRC": [amid(flipped(block("x"), -6)), join(FIRST, "x"), "corrupt"],
  "BGZF with a wrong length": [amid(flipped(block("x"), -1)), join(FIRST, "x"), "corrupt"],
  "BGZF with a wrong size": [amid(flipped(block("x"), 16)), join(FIRST, "x"), "corrupt"],
  "BGZF with a byte between data and trailer": [
    amid(padded(block("x"))),
    join(FIRST, "x"),
    "corrupt",
  ],
  "BGZF with no end marker": [join(...BLOCKS), DATA, "missing-end-marker"],
  "BGZF cut short": [join(...BLOCKS).subarray(0, -3), DATA, "truncated"],
  "BGZF with trailing bytes": [join(BGZF, "junk"), DATA, "trailing-bytes"],
};

for (const [title, [input, expected, code]] of Object.entries(CASES)) {
  Deno.test(`DecompressStream gives one result on any number of threads for ${title}`, async () => {
    let first;
    for (const [threads, sizes] of [[1, [50_000]], [2, [40_000, 1, 17, 9000]], [3, [1 << 20]]]) {
      const { bytes, ...said } = await onThreads(threads, () => inflate(input, sizes, { threads }));
      assert.ok(same(bytes, expected), `bytes on ${threads} threads`);
      assert.equal((said.error ?? said.warnings[0])?.code, code);
      assert.deepEqual(said, first ??= said);
    }
  });
}

Deno.test("DecompressStream keeps apart the streams that share a worker", async () => {
  const inputs = [GZIP, BGZF, GZIP];
  const all = () => Promise.all(inputs.map((input) => inflate(input, [40_000], { threads: 2 })));
  for (const { bytes } of await onThreads(2, all)) assert.ok(same(bytes, DATA));
});

Deno.test("CompressStream writes the same BGZF on any number of threads", async () => {
  const data = join(DATA, noise(200_000), RUN.subarray(0, 900_000), DATA.subarray(0, 99_999));
  for (const level of [1, 4, 6]) {
    const expected = await deflate(data, [1 << 16], { threads: 1, level });
    for (const [threads, sizes] of [[2, [1 << 22]], [3, [70_001, 3]]]) {
      const actual = await onThreads(threads, () => deflate(data, sizes, { threads, level }));
      assert.ok(same(actual, expected), `level ${level} on ${threads} threads`);
    }
  }
});

for (const threads of [1, 2]) {
  const BOMBS = {
    gzip: join(...Array(10).fill(member(RUN))),
    BGZF: join(...Array(800).fill(block(RUN.subarray(0, 65536)))),
  };
  for (const [kind, bomb] of Object.entries(BOMBS)) {
    Deno.test(`DecompressStream on ${threads} threads stops a ${kind} bomb's source`, async () => {
      let [pulls, reason] = [0, undefined];
      const source = new ReadableStream({
        pull: (controller) => ++pulls < 1000 ? controller.enqueue(bomb) : controller.close(),
        cancel: (why) => void (reason = why),
      }, { highWaterMark: 0 });
      await onThreads(threads, async () => {
        const before = process.memoryUsage().rss;
        const reader = source.pipeThrough(new DecompressStream({ threads })).getReader();
        await reader.read();
        await settle(100);
        assert.ok(pulls <= 8, `${pulls} chunks of 50 MB each were taken`);
        assert.ok(process.memoryUsage().rss - before < 45 << 20, "a chunk was inflated ahead");
        await reader.cancel("enough");
        await settle();
      });
      assert.equal(reason, "enough");
    });
  }

  Deno.test(`copy on ${threads} threads gives all that came before its source failed`, async () => {
    const input = join(member(DATA.subarray(0, 200_000)), member(RUN));
    async function* source() {
      yield input;
      throw new Error("The line dropped");
    }
    let size = 0;
    const sink = new WritableStream({ write: (bytes) => void (size += bytes.length) });
    await onThreads(threads, () => assert.rejects(copy(source(), sink, { threads }), /dropped/));
    assert.equal(size, 200_000 + RUN.length);
  });

  Deno.test(`DecompressStream on ${threads} threads holds nothing back from a lull`, async () => {
    const { readable, writable } = new DecompressStream({ threads });
    writable.getWriter().write(join(member(DATA.subarray(0, 200_000)), member(RUN)));
    const reader = readable.getReader();
    await onThreads(threads, async () => {
      for (let left = 200_000 + RUN.length; left > 0;) {
        left -= (await eventually(reader.read())).value.length;
      }
    }).finally(() => reader.cancel());
  });
}

Deno.test("copy gives a worker a source that is known to be large", async () => {
  let size = 0;
  const input = member(RUN, { level: 0 });
  const sink = new WritableStream({ write: (bytes) => void (size += bytes.length) });
  await onThreads(2, () => copy(input, sink, { threads: 2 }));
  assert.equal(size, RUN.length);
});

Deno.test("readLines on a worker lets a script end that abandons it", async () => {
  using dir = tempDir();
  Deno.writeFileSync(dir.at("a.gz"), GZIP);
  Deno.writeFileSync(dir.at("b.gz"), BGZF);
  Deno.writeTextFileSync(
    dir.at("main.ts"),
    `import { readLines } from "${ROOT}io/mod.ts";
     import { compressionWorkers } from "${ROOT}compress/_pool.ts";
     for (const name of ["a.gz", "b.gz"]) {
       await readLines((await Deno.open(name)), { threads: 2 }).next();
       console.log(compressionWorkers(2)[0].state);
     }`,
  );
  const args = ["run", "-A", "--config", `${ROOT}deno.json`, "main.ts"];
  const options = { cwd: dir.path, signal: AbortSignal.timeout(15_000) };
  const { code, stdout, stderr } = await eventually(run(Deno.execPath(), args, options));
  assert.deepEqual([code, stdout], [0, "ready\nready\n"], stderr);
});
