import assert from "node:assert/strict";
import { gunzipSync } from "node:zlib";
import { copy, writeLines } from "../../io/mod.ts";
import { eventually, join, noise, settle } from "../compress/_fixtures.ts";
import { decode, tempDir } from "../_support.ts";
import { failing, makeFifo, WATCHED } from "./_fixtures.ts";

function recording() {
  const seen = { chunks: [], end: "open" };
  const writable = new WritableStream({
    write: (chunk) => void seen.chunks.push(chunk),
    close: () => void (seen.end = "closed"),
    abort: (reason) => void (seen.end = reason.message),
  });
  return Object.assign(seen, { writable });
}

Deno.test("writeLines writes to a stream or a { writable }, and closes it", async () => {
  for (const pick of [(seen) => seen, (seen) => seen.writable]) {
    const seen = recording();
    await writeLines(pick(seen), ["a", "b"], { compression: "gzip" });
    assert.deepEqual([decode(gunzipSync(join(...seen.chunks))), seen.end], ["a\nb\n", "closed"]);
  }
});

Deno.test("writeLines aborts a stream on failure, unless told to leave it open", async () => {
  for (const [preventClose, end] of [[false, "No more"], [true, "open"]]) {
    const seen = recording();
    await assert.rejects(writeLines(seen, failing(), { preventClose }), /No more/);
    await settle(1);
    assert.deepEqual([seen.end, seen.writable.locked], [end, false]);
  }
});

Deno.test("writeLines writes to a Writer that takes a byte at a time, or none", async () => {
  const taken = [];
  let turn = 0;
  const write = (bytes) => Promise.resolve(turn++ % 2 && (taken.push(bytes[0]), 1));
  await writeLines({ write }, ["ab", "c"]);
  assert.equal(decode(join(taken)), "ab\nc\n");
});

Deno.test("writeLines leaves an open file open", async () => {
  using dir = tempDir();
  using file = Deno.createSync(dir.at("a"));
  for (const line of ["a", "b"]) await writeLines(file, [line]);
  assert.equal(Deno.readTextFileSync(dir.at("a")), "a\nb\n");
});

Deno.test("writeLines refuses what is not a destination", async () => {
  const silent = { write: () => Promise.resolve() };
  for (const wrong of [undefined, 1, {}, new URL("http://127.0.0.1/"), silent]) {
    await assert.rejects(writeLines(wrong, ["a"]), TypeError);
  }
});

const CHUNK = noise(100_000, "ACGT");
const never = () => new Promise(() => {});
const STALLED = {
  "a stream": () => new WritableStream({ write: never }),
  "a Writer": () => ({ write: never }),
};

for (const [title, make] of Object.entries(STALLED)) {
  for (const compression of ["none", "gzip", "bgzf"]) {
    Deno.test(`copy as ${compression} to ${title} that stalls waits, until aborted`, async () => {
      const [log, aborter] = [[], new AbortController()];
      const source = WATCHED["a stream"](() => CHUNK, log);
      const copying = copy(source, make(), { compression, threads: 1, signal: aborter.signal });
      await settle(60);
      aborter.abort("stop");
      await assert.rejects(eventually(copying), (reason) => reason === "stop");
      assert.ok(log.length <= 5, `${log}`);
      assert.equal(log.at(-1), "released");
    });
  }
}

Deno.test("writeLines stops calling a Writer on abort, even one that never has room", async () => {
  const signal = AbortSignal.timeout(5);
  let late = 0;
  const write = () => Promise.resolve(signal.aborted ? ++late && 1 : 0);
  await assert.rejects(writeLines({ write }, ["abc"], { signal }), { name: "TimeoutError" });
  await settle();
  assert.equal(late, 0);
});

Deno.test("writeLines stops waiting for lines on abort, and leaves no file", async () => {
  using dir = tempDir();
  const log = [];
  const options = { signal: AbortSignal.timeout(30) };
  const writing = writeLines(dir.at("a"), WATCHED["a stream"](never, log), options);
  await assert.rejects(eventually(writing), { name: "TimeoutError" });
  assert.deepEqual(dir.names(), []);
});

Deno.test("writeLines releases its lines when the destination fails", async () => {
  const log = [];
  const broken = new WritableStream({ write: () => Promise.reject(new Error("Broken")) });
  await assert.rejects(writeLines(broken, WATCHED["a stream"](() => "a", log)), /Broken/);
  assert.equal(log.at(-1), "released");
});

Deno.test("writeLines writes through a named pipe, which stays one", async () => {
  using dir = tempDir();
  const path = await makeFifo(dir.at("pipe"));
  const [text] = await Promise.all([Deno.readTextFile(path), writeLines(path, ["a"])]);
  assert.deepEqual([text, Deno.statSync(path).isFifo], ["a\n", true]);
});

Deno.test("writeLines stops waiting on abort for a pipe that nobody has opened", async () => {
  using dir = tempDir();
  const path = await makeFifo(dir.at("pipe"));
  try {
    const writing = writeLines(path, ["a"], { signal: AbortSignal.timeout(30) });
    await assert.rejects(eventually(writing), { name: "TimeoutError" });
  } finally {
    Deno.openSync(path, { read: true, write: true }).close();
  }
});

Deno.test({
  name: "writeLines writes to devices, and reports a full disk",
  ignore: Deno.build.os !== "linux",
  async fn() {
    assert.equal(await writeLines("/dev/null", ["a"]), 1);
    for (const compression of ["none", "gzip", "bgzf"]) {
      const expected = { code: "ENOSPC", message: "Cannot write /dev/full: the disk is full" };
      await assert.rejects(writeLines("/dev/full", ["a"], { compression }), expected);
    }
  },
});
