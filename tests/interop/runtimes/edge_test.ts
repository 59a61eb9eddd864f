// examples/edge as it would be deployed, with clients on loopback.

import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { request } from "node:http";
import { decode, ROOT, run, tempDir } from "../../_support.ts";
import { eventually, flipped, join, member, noise, settle } from "../../compress/_fixtures.ts";
import { serveFiles } from "../../io/_server.ts";
import { fastqOf, READS } from "./_cases.ts";
import { denoServe, workerd } from "./_servers.ts";
import { bundle } from "./_tools.ts";

const EDGE = `${ROOT}examples/edge`;
const FASTQ = fastqOf(READS);
const BAD = "@bad\nACGT\n+\nIII\n@next\nA\n+\nI\n";
const BASES = decode(noise(6000, "ACGT"));
const FILES = {
  "ref.fa": join(`>chr1\n${BASES.replace(/.{60}/g, "$&\n")}`),
  "ref.fa.fai": join("chr1\t6000\t6\t60\t61\n"),
};

/** Wraps an entry, adding a route that tells how many slabs no request holds. */
function probed(dir, entry) {
  Deno.writeTextFileSync(
    dir.at("entry.js"),
    `import app from "${EDGE}/${entry}";
    import { freeSlabs } from "${ROOT}tests/internal/_free_slabs.ts";
    export default {
      fetch: (request, ...rest) =>
        request.url.endsWith("/slabs") ? Response.json(freeSlabs()) : app.fetch(request, ...rest),
    };`,
  );
  return dir.at("entry.js");
}

const HOSTS = {
  "deno serve"(dir, vars, outbound) {
    const flags = ["--allow-env=REFERENCE,MAX_BYTES", `--allow-net=${outbound}`];
    return denoServe(probed(dir, "deno.ts"), ["--unstable-no-legacy-abort", ...flags], vars);
  },
  async workerd(dir, vars, outbound) {
    const config = JSON.parse(Deno.readTextFileSync(`${EDGE}/wrangler.json`));
    await bundle(probed(dir, config.main), dir.at("worker.js"));
    const { compatibility_date: date, compatibility_flags: flags } = config;
    return await workerd(dir, { date, flags, vars, outbound });
  },
};

/** A small body that takes minutes to work through. */
async function endless() {
  const { bytes } = await run("bzip2", ["-c"], { stdin: fastqOf([READS[0]]).repeat(4000) });
  return join(...Array(1_000_000 / bytes.length >> 0).fill(bytes));
}

/** Starts a POST whose connection the test can drop. */
function upload(url, body) {
  const client = request(url, { method: "POST", agent: false }).on("error", () => {});
  client.write(Buffer.from(body));
  return client;
}

const slabsOf = async (server) => await (await eventually(fetch(`${server.url}/slabs`))).json();

/** Work holds slabs from its start until it has been wound up. */
async function untilSlabs(server, isReached) {
  for (let tries = 0; !isReached(await slabsOf(server)); tries++) {
    assert.ok(tries < 400, `${await slabsOf(server)} slabs are free, expected ${isReached}`);
    await settle(50);
  }
}

for (const [host, start] of Object.entries(HOSTS)) {
  Deno.test(`The edge function under ${host}`, async (t) => {
    using dir = tempDir();
    const files = { ...FILES };
    await using store = serveFiles(files);
    const reference = store.url("ref.fa");
    const serve = (MAX_BYTES) =>
      start(dir, { REFERENCE: reference.href, MAX_BYTES }, reference.host);
    await using server = await serve("2000000");
    const all = await slabsOf(server);
    const step = (name, test) =>
      t.step(name, async () => {
        await test();
        await untilSlabs(server, (free) => free === all);
      });
    const post = (path, body) => fetch(server.url + path, { method: "POST", body });
    const json = async (answer, status) => {
      const response = await answer;
      const text = await response.text();
      assert.equal(response.status, status, text + server.log);
      return JSON.parse(text);
    };

    await step("gives statistics of plain and gzipped reads", async () => {
      for (const body of [FASTQ, member(FASTQ)]) {
        const { records, bases, q30 } = await json(post("/stats", body), 200);
        assert.deepEqual([records, bases, q30], [2000, 200_000, 0.5]);
      }
      assert.equal((await json(post("/stats"), 200)).records, 0);
    });

    await step("gives findings of FASTQ and FASTA", async () => {
      const { valid, findings } = await json(post("/findings", member(FASTQ + BAD)), 200);
      assert.deepEqual([valid, findings[0].code, findings[0].line], [
        false,
        "quality-length",
        8004,
      ]);
      const { counts } = await json(post("/findings?format=fasta", ">a\nAC\n>a\nGT\n"), 200);
      assert.equal(counts["duplicate-id"], 1);
    });

    await step("filters reads", async () => {
      const short = "@short\nAC\n+\nII\n";
      const answer = async (query) =>
        (await post(`/filter?${query}`, member(short + FASTQ))).text();
      assert.ok(await answer("minLength=3") === FASTQ);
      assert.equal(await answer("minQuality=30"), short);
      assert.equal(await answer("minLength=101"), "");
    });

    await step("sends reads back while the upload is still open", async () => {
      const client = upload(`${server.url}/filter`, FASTQ);
      const response = await eventually(new Promise((resolve) => client.on("response", resolve)));
      const chunks = [];
      for await (const chunk of response) if (chunks.push(chunk) === 1) client.end("@z\nA\n+\nI\n");
      assert.ok(decode(join(...chunks)) === `${FASTQ}@z\nA\n+\nI\n`);
    });

    await step("gives a region of the reference", async () => {
      const response = await fetch(`${server.url}/region?at=chr1:51-100`);
      assert.equal(await response.text(), `>chr1:51-100\n${BASES.slice(50, 100)}\n`);
      assert.match((await json(fetch(`${server.url}/region?at=1:1-5`), 400)).error, /chr1/);
      await json(fetch(`${server.url}/region`), 400);
    });

    await step("answers 400 with the position", async () => {
      const { code, line, recordId } = await json(post("/stats", member(FASTQ + BAD)), 400);
      assert.deepEqual([code, line, recordId], ["quality-length", 8004, "bad"]);
      assert.equal((await json(post("/filter", BAD), 400)).line, 4);
      assert.equal((await json(post("/stats", flipped(member(FASTQ), -6)), 400)).code, "corrupt");
      assert.match((await json(post("/filter?minLength=x", FASTQ), 400)).error, /minLength/);
      await json(post("/other"), 404);
    });

    await step("answers 413 by the unpacked size", async () => {
      for (const body of [FASTQ.repeat(5), member(FASTQ.repeat(5))]) {
        for (const path of ["/stats", "/findings", "/filter?minLength=101"]) {
          await json(post(path, body), 413);
        }
      }
    });

    await step("breaks a response that fails after it has begun", async () => {
      for (const body of [FASTQ + BAD, FASTQ.repeat(5)]) {
        await assert.rejects(async () => await (await post("/filter", member(body))).text());
      }
    });

    await step("keeps concurrent requests apart, while others fail or are dropped", async () => {
      await Promise.all(Array.from({ length: 24 }, async (_, i) => {
        const reads = READS.slice(i * 20).map((read) => ({ ...read, id: `${i}.${read.id}` }));
        const text = fastqOf(reads);
        const body = i % 2 ? member(text, { level: 1 }) : text;
        const dropped = upload(`${server.url}/filter`, text);
        dropped.on("response", () => dropped.destroy());
        const [kept, stats, failure, region] = await Promise.all([
          post("/filter", body).then((response) => response.text()),
          json(post("/stats", body), 200),
          json(post("/stats", text + BAD), 400),
          fetch(`${server.url}/region?at=chr1:${i + 1}-60`).then((response) => response.text()),
        ]).finally(() => dropped.destroy());
        assert.ok(kept === text);
        const gc = reads.map((read) => read.sequence).join("").replace(/[AT]/g, "").length;
        assert.deepEqual([stats.records, stats.gc], [reads.length, gc / (100 * reads.length)]);
        assert.equal(failure.line, 4 * reads.length + 4);
        assert.equal(region, `>chr1:${i + 1}-60\n${BASES.slice(i, 60)}\n`);
      }));
    });

    await step("answers 500 when the reference is at fault", async () => {
      delete files["ref.fa.fai"];
      const response = await fetch(`${server.url}/region?at=chr1`);
      await response.body.cancel();
      assert.equal(response.status, 500);
    });

    await using unlimited = await serve("Infinity");
    const bomb = await endless();
    const leavings = {
      "in an upload to /stats": (url) => upload(`${url}/stats`, member(FASTQ)),
      "in an upload to /findings": (url) => upload(`${url}/findings`, FASTQ),
      "in an upload to /filter": (url) => upload(`${url}/filter`, FASTQ),
      "in an answer that it reads": (url) =>
        upload(`${url}/filter`, bomb).end().on(
          "response",
          (body) => body.on("error", () => {}).resume(),
        ),
      "in an answer that it does not read": (url) =>
        upload(`${url}/filter`, bomb).end().on("response", (body) => body.on("error", () => {})),
    };
    for (const [when, begin] of Object.entries(leavings)) {
      await t.step(`stops the work of a client that disconnects ${when}`, async () => {
        const before = await slabsOf(unlimited);
        const client = begin(unlimited.url);
        await untilSlabs(unlimited, (free) => free < before);
        await settle(200);
        client.destroy();
        await untilSlabs(unlimited, (free) => free === before);
      });
    }

    // Deno says nothing of a client that leaves between its upload and the answer.
    if (host !== "workerd") return;
    await t.step(
      "stops the work of a client that resets the connection after its upload",
      async () => {
        const client = upload(`${unlimited.url}/stats`, bomb);
        await new Promise((resolve) => client.end(resolve));
        await untilSlabs(unlimited, (free) => free < all);
        await settle(300);
        client.socket.resetAndDestroy();
        await untilSlabs(unlimited, (free) => free === all);
      },
    );
  });
}
