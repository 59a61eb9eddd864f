// Calls all that library.txt says takes options, so a new export is held to the same rules.

import assert from "node:assert/strict";
import * as bio from "../../mod.ts";
import { tempDir } from "../_support.ts";

const PROMISES = Deno.readTextFileSync(new URL("library.txt", import.meta.url));
const CALL = /^(new )?(\w+)(?: static (\w+))?(?:<.*?>)?\((.*?)options\??:/gm;
const INDEX = await bio.buildBamIndex(new URL("../../examples/aligned.bam", import.meta.url));

/** These have no option that a number could be meant for, and `map` passes them one. */
const MAPPED = ["complement", "reverseComplement", "removeGaps", "removeStops"];

function argumentFor(name, type, path) {
  const bytes = new Uint8Array();
  const named = {
    alphabet: "dna",
    columns: ["id"],
    destination: path,
    destinations: [path],
    genotype: [0],
    index: INDEX,
    line: "c\t1\t2",
    parts: [[], []],
    path,
    print: () => {},
    record: new bio.SamBuilder().add(),
    source: bytes,
    sources: [bytes],
    subject: bytes,
    text: "",
  };
  if (type === "number") return 1;
  return named[name] ?? (/^(readonly|\w*Iterable|\w*Records|Sorted)/.test(type) ? [] : "A");
}

/** Runs a function as far as it takes for its options to be looked at. */
async function use([, isNew, name, method, parameters], options, path) {
  const plain = parameters.replace(/\{.*?\}|\(.*?\)/g, "");
  const args = [...plain.matchAll(/(\w+)\??: (.*?), (?=\w+\??: |$)/g)]
    .map(([, name, type]) => argumentFor(name, type, path));
  const call = method ? bio[name][method] : bio[name];
  const result = await (isNew ? new call(...args, options) : call(...args, options));
  if (result instanceof WritableStream) await result.getWriter().close();
  else if (result?.next || result?.batches) await Array.fromAsync(result);
}

Deno.test("Every function refuses a bare value in place of its options", async () => {
  using dir = tempDir();
  const calls = [...PROMISES.matchAll(CALL)]
    .filter(([, , name]) => name in bio && !MAPPED.includes(name));
  assert.ok(calls.length > 150);
  const lax = [];
  for (const call of calls) {
    const error = await use(call, 60, dir.at("file")).catch((error) => error);
    if (!(error instanceof TypeError && /60 as options/.test(error.message))) lax.push(call[2]);
  }
  assert.deepEqual(lax, []);
});

Deno.test("An operation refuses an unknown option, and none of its own", async () => {
  const operations = [
    ...PROMISES.matchAll(/^(\w+)(?:<.*?>)?\(records: (.*), options\??: (\w+)\): (\w+)/gm),
  ].filter(([, name, , , result]) =>
    ["count", "digest"].includes(name) || (result.endsWith("Reader") && name !== "asPairs")
  );
  assert.ok(operations.length >= 20);
  for (const [, name, parameters, type] of operations) {
    const samples = parameters.includes("samples") ? [[]] : [];
    const call = async (options) => await bio[name]([], ...samples, options);
    await assert.rejects(call({ minLen: 1 }), /minLen: it is no option here/, name);
    for (const [, own] of PROMISES.matchAll(new RegExp(`^${type}\\.(\\w+)\\??[:(]`, "gm"))) {
      const { message = "" } = await call({ [own]: 1 }).catch((error) => error);
      assert.ok(!message.startsWith(`Cannot use ${own}: it is no option`), `${name}: ${message}`);
    }
  }
});
