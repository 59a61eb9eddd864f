import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";
import { readIds } from "../../fastx/mod.ts";
import { encode } from "../_support.ts";

Deno.test("readIds gives the same IDs however the list was saved", async () => {
  for (
    const [kind, saved] of Object.entries({
      "clean": "r1\nr2\n",
      "byte-order mark and CRLF": "\uFEFFr1\r\nr2\r\n",
      "CR, no final line end": "r1\rr2",
      "UTF-16": Buffer.from("\uFEFFr1\r\nr2\r\n", "utf16le"),
      "gzip": gzipSync("r1\nr2\n"),
      "spaces and empty rows": "\n r1 \n;;\n\nr2\u00a0\n",
      "pasted headers": "@r1 1:N:0:AC\n>r2 a gene; partial, odd\n",
      "a heading": "Read ID\nr1\nr2\n",
      "semicolons": "sep=;\nID;Share\nr1;0,5\nr2;\n",
      "commas": "name,note\nr1,a;b\nr2,\n",
      "tabs": "read_id\tnote\nr1\ta,b\nr2\tc,d\n",
      "quotes": '"id","note"\n"r1","a"\n"@r2 x","b"\n',
    })
  ) assert.deepEqual(await readIds(new Blob([saved])), ["r1", "r2"], kind);
});

Deno.test("readIds keeps whole the IDs that only look like cells or headings", async () => {
  for (const ids of [["a;size=2", "b;size=1"], ["a,1", "b", "c"], ["id"], ["sp|P1|X_Y"], []]) {
    assert.deepEqual(await readIds(encode(ids.join("\n"))), ids);
  }
});

Deno.test("readIds loses no ID to a title row that it does not know", async () => {
  const ids = await readIds(encode("Exported 2024;\nID;Note\nr1;a\nr2;b\n"));
  assert.deepEqual(ids, ["Exported", "r1", "r2"]);
});

Deno.test("readIds says what a file that is no list looks like", async () => {
  for (const [text, message] of [["<!DOCTYPE html>\n", /HTML/], ["{\\rtf1 r1}", /RTF/]]) {
    await assert.rejects(readIds(encode(text)), { name: "ParseError", message });
  }
});

Deno.test("readIds takes a quoted ID whatever follows it", async () => {
  assert.deepEqual(await readIds(new Blob(['"r1" odd\n"r2 a",b\nr3\n'])), ["r1", "r2", "r3"]);
});
