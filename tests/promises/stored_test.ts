// The files in stored/ were written by the release that brought each format's version, from the
// reads.fq and contigs.fa beside them. They never change, and every later release must open them.

import assert from "node:assert/strict";
import { digest, readFastx } from "../../fastx/mod.ts";
import {
  mergeShards,
  QcAccumulator,
  qcReport,
  qualityControl,
  StatsAccumulator,
  summarize,
} from "../../stats/mod.ts";
import { seqs } from "../_support.ts";

const STORED = new URL("stored/", import.meta.url).pathname;
const textOf = (name) => Deno.readTextFileSync(STORED + name);
const resultsOf = (name) => JSON.parse(textOf(name));

/** A later release may add figures, but keeps every one that was stored. */
function assertKeeps(actual, { file: _file, version: _version, ...stored }) {
  for (const [key, value] of Object.entries(stored)) {
    if (key === "summary") assertKeeps(actual.summary, value);
    else assert.deepEqual(actual[key], value, key);
  }
}

for (
  const [command, open, compute] of [
    ["stats", (json) => StatsAccumulator.fromJSON(json).result(), summarize],
    ["qc", (json) => QcAccumulator.fromJSON(json).result(), qualityControl],
  ]
) {
  const wholes = resultsOf(`${command}-1.json`);
  const shards = [1, 2].map((index) => `${command}-1-shard-${index}.json`);

  Deno.test(`Version 1 of the ${command} JSON opens whole, and means what it meant`, async () => {
    assert.equal(wholes.length, 2);
    for (const stored of wholes) {
      assertKeeps(open(JSON.stringify(stored)), stored);
      assertKeeps(await compute(STORED + stored.file), stored);
    }
  });

  Deno.test(`Version 1 of a ${command} shard merges, also with one made today`, async () => {
    for (const [i, stored] of wholes.entries()) {
      const [first, second] = shards.map((name) => resultsOf(name)[i]);
      const fresh = await compute(STORED + stored.file, { shard: { index: 2, count: 2 } });
      for (const other of [second, fresh]) assertKeeps(mergeShards([first, other]), stored);
    }
    const { stdout } = await seqs(["merge-stats", "--json", ...shards], { cwd: STORED });
    for (const [i, stored] of wholes.entries()) assertKeeps(JSON.parse(stdout)[i], stored);
  });
}

Deno.test("Version 1 of the qc JSON makes a report", async () => {
  assert.match(await qcReport(resultsOf("qc-1.json")), /reads\.fq[^]*contigs\.fa/);
});

Deno.test("Version 1 of the digest stays the same", async () => {
  for (const line of textOf("digest-1.txt").trimEnd().split("\n")) {
    const [stored, file] = line.split("\t");
    assert.equal(await digest(readFastx(STORED + file)), stored);
  }
});
