import assert from "node:assert/strict";
import { beside, exists } from "../../io/companion.ts";
import { RandomAccess } from "../../io/random_access.ts";
import { tempDir } from "../_support.ts";
import { serveFiles } from "./_server.ts";

const DATA = Uint8Array.from({ length: 300_000 }, (_, i) => i * 7 + (i >> 8));
const PLACES = [[0, 10], [16_380, 9], [70_000, 150_000], [299_990, 50], [300_000, 5], [5, 0]];

async function assertReads(source, options = {}) {
  const file = await RandomAccess.open(source, options);
  assert.equal(file.size, DATA.length);
  const parts = await Promise.all(PLACES.map(([at, length]) => file.read(at, length)));
  assert.deepEqual(parts, PLACES.map(([at, length]) => DATA.subarray(at, at + length)));
  assert.deepEqual(await new Blob(await Array.fromAsync(file.pieces(3))).bytes(), DATA.subarray(3));
  await file.close();
  assert.throws(() => file.read(0, 1), /closed/);
}

function withHeaders(response, headers, body = response.body) {
  const all = { ...Object.fromEntries(response.headers), ...headers };
  return new Response(body, { status: response.status, headers: all });
}

Deno.test("RandomAccess reads a path, a Blob, bytes and a source of the user's", async () => {
  using dir = tempDir();
  Deno.writeFileSync(dir.at("data"), DATA);
  let closes = 0;
  const readAt = (at, length) => Promise.resolve(DATA.slice(at, at + length));
  const own = { size: DATA.length, readAt, close: () => closes++ };
  for (const source of [dir.at("data"), new Blob([DATA]), DATA, DATA.buffer, own]) {
    await assertReads(source);
  }
  assert.equal(closes, 1);
});

Deno.test("RandomAccess refuses what cannot be sought in", async () => {
  using dir = tempDir();
  await assert.rejects(RandomAccess.open(new Blob([]).stream(), {}), /Cannot seek in .*Stream/);
  await assert.rejects(RandomAccess.open(dir.path, {}), /it is a folder/);
  await assert.rejects(RandomAccess.open(dir.at("no"), {}), /Cannot read .*no: no such file/);
  await assert.rejects(RandomAccess.open("/dev/null", {}), /not a regular file/);
});

Deno.test("RandomAccess fails on a file that has shrunk", async () => {
  using dir = tempDir();
  Deno.writeFileSync(dir.at("data"), DATA);
  const file = await RandomAccess.open(dir.at("data"), {});
  Deno.truncateSync(dir.at("data"), 100);
  assert.throws(() => file.read(90, 20), { code: "truncated", message: /got 10 bytes/ });
  await file.close();
});

Deno.test("RandomAccess asks a server for ranges only", async () => {
  await using server = serveFiles({ data: DATA, empty: new Uint8Array() });
  const file = await RandomAccess.open(server.url("data"), { onWarning: assert.fail });
  assert.deepEqual(await file.read(200_000, 100), DATA.subarray(200_000, 200_100));
  assert.equal(server.sent, 16_384 + 100);
  await assertReads(server.url("data"));
  assert.equal((await RandomAccess.open(server.url("empty"), {})).size, 0);
});

for (const withLength of [true, false]) {
  const title = `with${withLength ? "" : "out"} a length`;
  Deno.test(`RandomAccess warns once of a server that ignores Range, ${title}`, async () => {
    const streamed = (response) => new Response(response.body.pipeThrough(new TransformStream()));
    const options = { ignoreRange: true, tamper: withLength ? undefined : streamed };
    await using server = serveFiles({ data: DATA }, options);
    const codes = [];
    await assertReads(server.url("data"), { onWarning: ({ code }) => codes.push(code) });
    assert.deepEqual(codes, ["range-ignored"]);
  });
}

let version = 0;
for (
  const [title, tamper, message] of [
    ["answers 404", () => new Response("", { status: 404 }), /data: the server answered 404/],
    ["encodes", (r) => withHeaders(r, { "content-encoding": "gzip" }), /Content-Encoding: gzip/],
    ["hides the range", (r) => new Response(r.body, { status: 206 }), /no `Content-Range`/],
    ["starts late", (r) => withHeaders(r, { "content-range": "bytes 9-99/300000" }), /byte 9 on/],
    ["sends too little", (r) => withHeaders(r, {}, "ab"), /got 2 bytes, expected 10/],
    ["has a new file", (r) => withHeaders(r, { etag: `"${version++}"` }), /has changed/],
  ]
) {
  Deno.test(`RandomAccess names the cause when a server ${title}`, async () => {
    await using server = serveFiles({ data: DATA }, { tamper });
    const read = async () =>
      await (await RandomAccess.open(server.url("data?key=secret"), {})).read(100_000, 10);
    await assert.rejects(read, message);
    await assert.rejects(read, (error) => !error.message.includes("secret"));
  });
}

Deno.test("RandomAccess stops a request on abort", async () => {
  const aborter = new AbortController();
  const tamper = (response) => (server.requests > 1 && aborter.abort(), response);
  await using server = serveFiles({ data: DATA }, { tamper });
  const file = await RandomAccess.open(server.url("data"), aborter);
  await assert.rejects(file.read(100_000, 10), { name: "AbortError" });
});

Deno.test("beside() and exists() find a file's companions", async () => {
  using dir = tempDir();
  await using server = serveFiles({ "a.fa.fai": DATA });
  Deno.writeFileSync(dir.at("a.fa.fai"), DATA);
  for (const source of [dir.at("a.fa"), server.url("a.fa?key=1")]) {
    assert.equal(await exists(beside(source, (path) => `${path}.fai`)), true);
    assert.equal(await exists(beside(source, (path) => `${path}.gzi`)), false);
  }
  assert.equal(beside(server.url("a.fa?key=1"), (path) => `${path}.fai`).search, "?key=1");
  assert.equal(beside(DATA, (path) => path), undefined);
});
