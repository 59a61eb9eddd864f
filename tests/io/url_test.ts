import assert from "node:assert/strict";
import { readLines } from "../../io/mod.ts";
import { eventually, join, member } from "../compress/_fixtures.ts";
import { encode } from "../_support.ts";
import { linesOf } from "./_fixtures.ts";

const MEMBERS = join(member("one\n"), member("two\n"));

/** Answers one request with the given bytes. With `stall` it then waits for the client to leave. */
function serve(head, body, { stall } = {}) {
  const listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  const done = (async () => {
    using connection = await listener.accept().finally(() => listener.close());
    await connection.read(new Uint8Array(4096));
    await connection.write(join(`HTTP/1.1 ${head}\r\nconnection: close\r\n\r\n`, body));
    if (stall) await connection.read(new Uint8Array(1)).catch(() => {});
  })();
  return {
    url: new URL(`http://127.0.0.1:${listener.addr.port}/a.fq.gz?token=secret`),
    [Symbol.asyncDispose]: () => eventually(done),
  };
}

for (const header of ["content-type: application/gzip", "content-encoding: gzip"]) {
  Deno.test(`readLines reads every member from a URL with ${header}`, async () => {
    await using server = serve(`200 OK\r\n${header}`, MEMBERS);
    assert.deepEqual(await linesOf(server.url), ["one", "two"]);
  });
}

Deno.test("readLines reads all of a fetched Response with Content-Encoding, or warns", async () => {
  await using server = serve("200 OK\r\ncontent-encoding: gzip", MEMBERS);
  const codes = [];
  const onWarning = (warning) => codes.push(warning.code);
  const lines = await linesOf(await fetch(server.url), { onWarning }).catch(() => []);
  assert.ok(lines.length === 2 || codes.includes("content-encoding"));
});

Deno.test("readLines reads a .gz file that a server compresses again", async () => {
  await using server = serve("200 OK\r\ncontent-encoding: gzip", member(MEMBERS));
  assert.deepEqual(await linesOf(server.url), ["one", "two"]);
});

for (const [title, open] of Object.entries({ URL: (url) => url, Response: (url) => fetch(url) })) {
  Deno.test(`readLines names the status of a ${title} that is not found`, async () => {
    await using server = serve("404 Not Found", "<html>");
    const message = `Cannot read ${server.url.origin}/a.fq.gz: the server answered 404 Not Found`;
    await assert.rejects(linesOf(await open(server.url)), { message });
  });
}

Deno.test("readLines fails if a download stops short of its length", async () => {
  await using server = serve("200 OK\r\ncontent-length: 100", "one\ntwo\n");
  await assert.rejects(linesOf(server.url), /Cannot read http:[^?]*$/);
});

Deno.test("readLines reports a download's length, and hangs up when left", async () => {
  await using server = serve("200 OK\r\ncontent-length: 100", encode("one\n"), { stall: true });
  const totals = [];
  for await (const _ of readLines(server.url, { onProgress: (p) => totals.push(p.totalBytes) })) {
    break;
  }
  assert.deepEqual(totals, [100]);
});

Deno.test("readLines stops waiting for a server on abort", async () => {
  await using server = serve("200 OK", "one\n", { stall: true });
  const aborter = new AbortController();
  const lines = readLines(server.url, aborter);
  await lines.next();
  setTimeout(() => aborter.abort());
  await assert.rejects(eventually(lines.next()), { name: "AbortError" });
});
