import assert from "node:assert/strict";
import { encodeBamHeader } from "../../sam/bam_header.ts";
import { SamHeader } from "../../sam/header.ts";
import { readSam } from "../../sam/read.ts";
import { written } from "./_support.ts";

Deno.test("writeSam() names contigs and mates' contigs, however many and long they are", async () => {
  const names = Array.from({ length: 6000 }, (_, i) => `${"scaffold".repeat(i % 30)}_${i}`);
  names.push("é中", "x".repeat(300_000));
  const records = names.map((_, i) => {
    const [own, mate] = [names[i * 7919 % names.length], names[i * 31 % names.length]];
    const next = i % 5 === 0 ? "*" : own === mate ? "=" : mate;
    return `r${i}\t1\t${own}\t1\t0\t1M\t${next}\t${next === "*" ? 0 : 1}\t0\tA\tI\n`;
  });
  const text = names.map((name) => `@SQ\tSN:${name}\tLN:9\n`).join("") + records.join("");
  const bam = await written(readSam(new Blob([text])), { format: "bam" });
  assert.equal(new TextDecoder().decode(await written(readSam(bam), { format: "sam" })), text);
  const lines = await Array.fromAsync(readSam(bam), (record) => `${record}\n`);
  assert.deepEqual(lines, records);
});

Deno.test("SamHeader gives the same whether or not its @SQ lines are plain", () => {
  const text = "@HD\tVN:1.6\n@SQ\tSN:a\tLN:007\n@SQ\tSN:b\tLN:2\tM5:ab\tzz:1\n@CO\tx\n" +
    "@SQ\tSN:c\tLN:3\tjunk\n";
  const contigs = [
    { name: "a", length: 7 },
    { name: "b", length: 2, md5: "ab", tags: { zz: "1" } },
    { name: "c", length: 3 },
  ];
  // A blank line has to be tidied away.
  for (const header of [new SamHeader(text), new SamHeader(`\n${text}`)]) {
    const { dictionary } = header;
    const early = dictionary.get("b");
    assert.equal(header.text, text);
    assert.deepEqual(["c", "d", ""].map((name) => dictionary.indexOf(name)), [2, -1, -1]);
    for (const index of [-1, 0.5, 3, NaN]) assert.equal(dictionary.get(index), undefined);
    assert.equal(dictionary.get(1), early);
    assert.deepEqual(JSON.parse(JSON.stringify(dictionary)), { contigs });
    assert.equal(dictionary.contigs[1], early);
    assert.ok(Object.isFrozen(early));
    assert.equal(
      header.with({ dictionary: contigs.slice(0, 1), comments: [] }).text,
      "@HD\tVN:1.6\n@SQ\tSN:a\tLN:007\n",
    );
    assert.equal(encodeBamHeader(header).length, 12 + text.length + 3 * 10);
  }
  assert.notDeepEqual(new SamHeader(text).dictionary, new SamHeader().dictionary);
});

Deno.test("encodeBamHeader() ends each name with a NUL, also one that is not UTF-8", () => {
  const header = new SamHeader("@SQ\tSN:\udcb5\udcb5\udcb5m\tLN:7\n@SQ\tSN:\udce9\tLN:9\n");
  assert.deepEqual([...encodeBamHeader(header).subarray(8 + header.text.length)], [
    ...[2, 0, 0, 0],
    ...[5, 0, 0, 0, 0xb5, 0xb5, 0xb5, 0x6d, 0, 7, 0, 0, 0],
    ...[2, 0, 0, 0, 0xe9, 0, 9, 0, 0, 0],
  ]);
});
