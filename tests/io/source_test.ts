import assert from "node:assert/strict";
import { Readable } from "node:stream";
import { readFasta } from "../../fasta/mod.ts";
import { readFastq } from "../../fastq/mod.ts";
import { readLines } from "../../io/mod.ts";
import { block, EOF, eventually, flipped, join, member, settle } from "../compress/_fixtures.ts";
import { chunked, encode, outcome, tempDir } from "../_support.ts";
import { linesOf, makeFifo, WATCHED } from "./_fixtures.ts";

const MEMBERS = join(member("one\n"), member("two\n"));

const SOURCES = {
  "a path": (_, path) => path,
  "a file URL": (_, path) => new URL(`file://${encodeURI(path)}`),
  "an open file": (_, path) => Deno.openSync(path),
  "a data URL": (bytes) => new URL(`data:;base64,${bytes.toBase64()}`),
  "a Request": (bytes) => new Request("http://127.0.0.1/", { method: "POST", body: bytes }),
  "a Response": (bytes) => new Response(bytes),
  "a Blob": (bytes) => new Blob([bytes]),
  "a view of bytes": (bytes) => join("xx", bytes, "yy").subarray(2, -2),
  "an ArrayBuffer": (bytes) => bytes.slice().buffer,
  "a stream with empty chunks": (bytes) => chunked(bytes, [0, 3]),
  "a { readable }": (bytes) => ({ readable: chunked(bytes, [3]) }),
  "a Node stream": (bytes) => Readable.from([bytes]),
  "a generator that reuses its buffer": async function* (bytes) {
    const buffer = new Uint8Array(1);
    for (const byte of bytes) yield buffer.fill(byte);
  },
  "a Reader": (bytes, _, at = 0) => ({
    read: (into) => Promise.resolve(at < bytes.length ? (into[0] = bytes[at++], 1) : null),
  }),
};

for (const [title, make] of Object.entries(SOURCES)) {
  Deno.test(`readLines reads ${title}, compressed or not, whatever its name`, async () => {
    using dir = tempDir();
    const cases = [["a µ.gz", encode("one\ntwo\n")], ["a.txt", MEMBERS], ["empty", join()]];
    for (const [name, bytes] of cases) {
      Deno.writeFileSync(dir.at(name), bytes);
      const expected = bytes.length > 0 ? ["one", "two"] : [];
      assert.deepEqual(await linesOf(make(bytes, dir.at(name))), expected);
    }
  });
}

Deno.test("readLines reads a named pipe", async () => {
  using dir = tempDir();
  const path = await makeFifo(dir.at("pipe"));
  const [lines] = await Promise.all([linesOf(path), Deno.writeFile(path, MEMBERS)]);
  assert.deepEqual(lines, ["one", "two"]);
});

Deno.test("readLines says why a source cannot be read", async () => {
  using dir = tempDir();
  const used = new Response("a");
  await used.text();
  const cases = [
    [dir.at("none"), { code: "ENOENT", message: /Cannot read .*none: no such file/ }],
    [dir.path, /it is a folder/],
    ["http://127.0.0.1/a.fq", { code: "ENOENT", message: /pass `new URL/ }],
    [used, /read already/],
    ...[undefined, null, 3, {}, ["a"]].map((source) => [source, TypeError]),
    ...[undefined, null, 3].map((chunk) => [ReadableStream.from(["a\n", chunk, "b"]), TypeError]),
  ];
  for (const [source, expected] of cases) await assert.rejects(linesOf(source), expected);
});

for (const [title, watch] of Object.entries(WATCHED)) {
  for (const chunk of [encode("line\n".repeat(9)), member("line\n"), block("line\n")]) {
    const kind = chunk[0] !== 0x1f ? "text" : chunk[3] ? "BGZF" : "gzip";

    Deno.test(`readLines reads ${title} of ${kind} on demand and releases it when left`, async () => {
      const log = [];
      for await (const _ of readLines(watch(() => chunk, log))) {
        await settle(5);
        break;
      }
      assert.deepEqual(log, ["read", "released"]);
    });

    Deno.test(`readLines stops waiting for ${title} of ${kind} on abort`, async () => {
      for (const chunks of [[], [chunk]]) {
        const [log, aborter] = [[], new AbortController()];
        const stall = () => new Promise(() => setTimeout(() => aborter.abort("stop")));
        const lines = linesOf(watch(() => chunks.pop() ?? stall(), log), aborter);
        await assert.rejects(eventually(lines), (reason) => reason === "stop");
        assert.equal(log.filter((entry) => entry === "released").length, 1);
      }
    });
  }
}

Deno.test("readLines stops waiting on abort for a pipe that nobody has opened", async () => {
  using dir = tempDir();
  const path = await makeFifo(dir.at("pipe"));
  try {
    const lines = linesOf(path, { signal: AbortSignal.timeout(30) });
    await assert.rejects(eventually(lines), { name: "TimeoutError" });
  } finally {
    Deno.openSync(path, { read: true, write: true }).close();
  }
});

Deno.test("readLines reads nothing, and releases the source, if aborted already", async () => {
  const log = [];
  const source = WATCHED["a stream"](() => "a\n", log);
  await assert.rejects(linesOf(source, { signal: AbortSignal.abort() }), { name: "AbortError" });
  assert.deepEqual(log, ["released"]);
});

Deno.test("readLines reports progress in stored bytes", async () => {
  const size = MEMBERS.length;
  const progress = async (source) => {
    const seen = [];
    await linesOf(source, { onProgress: (p) => seen.push([p.bytes, p.totalBytes]) });
    return seen;
  };
  assert.deepEqual(await progress(MEMBERS), [[size, size]]);
  assert.deepEqual(await progress(chunked(MEMBERS, [30])), [[30, undefined], [size, undefined]]);
});

const READ = "@r\nACGT\n+\nIIII\n";

/** The reader, its input and options; then the records, the warnings and the error. */
const ENDINGS = [
  [readFastq, block(READ), {}, 1, ["missing-end-marker"]],
  [readFastq, block(`${READ}@s\nAC`), {}, 1, [], "truncated"],
  [readFastq, join(member(READ), "junk"), {}, 1, ["trailing-bytes"]],
  [readFastq, join(block(READ.slice(0, 5)), EOF, block(READ.slice(5)), EOF), {}, 1, []],
  [readFastq, flipped(member(READ, { level: 0 }), 23), {}, 0, [], "corrupt"],
  [readFastq, member(READ + READ), { maxBytes: 20 }, 1, [], "limit"],
  [readFasta, block(">a\nAC\n"), {}, 0, [], "missing-end-marker"],
  [readFasta, block(">a\nAC\n"), { lenient: true }, 1, ["missing-end-marker"]],
  [readFasta, member(">a\nAC\n").subarray(0, -1), { lenient: true }, 0, [], "truncated"],
  [readFasta, member(""), {}, 0, []],
];

Deno.test("readFasta and readFastq judge how compressed data ends", async () => {
  for (const [read, input, options, count, warnings, code] of ENDINGS) {
    const seen = [];
    const onWarning = (warning) => seen.push(warning.code);
    const { records, error } = await outcome(read(input, { ...options, onWarning }));
    assert.deepEqual([records.length, seen, error?.code], [count, warnings, code]);
  }
});
