import assert from "node:assert/strict";
import { gunzipSync } from "node:zlib";
import { METHODS, unpack } from "../../sam/_cram/block.ts";
import { Damage } from "../../sam/_cram/cursor.ts";
import { ROOT } from "../_support.ts";
import { mutated, seeded } from "../sam/_cram.ts";

const CODECS = `${ROOT}../shared/conformance/hts-specs/cram/codecs/`;

/** What a codec was given: names ended by zeros, integers as they are, or one column of scores. */
function original(folder, name) {
  const bytes = new Uint8Array(gunzipSync(Deno.readFileSync(`${CODECS}gzip/${name}.gz`)));
  if (folder === "tok3") return bytes.map((byte) => byte === 10 ? 0 : byte);
  if (name === "u32") return bytes;
  const scores = new TextEncoder().encode(
    new TextDecoder().decode(bytes).replace(/(\t.*)?\n/g, ""),
  );
  return folder === "fqzcomp" ? scores.map((score) => score - 33) : scores;
}

for (
  const [folder, method, count] of [
    ["rans4x8", "rANS 4x8", 8],
    ["ransNx16", "rANS Nx16", 31],
    ["range", "arithmetic", 32],
    ["fqzcomp", "fqzcomp", 16],
    ["tok3", "name tokeniser", 110],
  ]
) {
  Deno.test(`CRAM's ${method} codec decodes the ${count} files of hts-specs, and survives their mutations`, async () => {
    const names = Array.from(Deno.readDirSync(CODECS + folder), ({ name }) => name).sort();
    assert.equal(names.length, count);
    const below = seeded(3);
    for (const name of names) {
      const expected = original(folder, name.replace(/\.\d+$/, ""));
      const data = Deno.readFileSync(`${CODECS}${folder}/${name}`);
      const block = { method: METHODS.indexOf(method), data, size: expected.length };
      const actual = await unpack(block).catch((error) => assert.fail(`${name}: ${error}`));
      assert.ok(actual.every((byte, i) => byte === expected[i]), name);
      for (let run = 0; run < 4; run++) {
        await unpack({ ...block, data: mutated(data, below) })
          .catch((error) => assert.ok(error instanceof Damage, error));
      }
    }
  });
}
