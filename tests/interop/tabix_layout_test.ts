// The index builder knows no format of records. Fed with BED lines, it makes what tabix can use.

import assert from "node:assert/strict";
import { BlockCursor } from "../../io/virtual_offset.ts";
import { IndexBuilder } from "../../region/index_builder.ts";
import { writeBinningIndex } from "../../region/mod.ts";
import { encode, run, tempDir } from "../_support.ts";
import { bgzfOf, dice, overlapping, sortedReads } from "../sam/_sorted.ts";
import { assertSame, output } from "./_peers.ts";

/** The settings for BED, and the names of the contigs. */
const AUXILIARY = Uint8Array.of(
  ...new Uint8Array(Uint32Array.of(0x10000, 1, 2, 3, 35, 0, 6).buffer),
  ...encode("a\0b:1\0"),
);

for (const [format, length] of [["tbi", 2_000_000], ["csi", 2 ** 33]]) {
  Deno.test(`tabix finds features through our ${format.toUpperCase()}`, async () => {
    using dir = tempDir();
    const features = sortedReads({ count: 20_000, length, unplaced: 0 });
    const lines = features.map(({ contig, start, end, id }) =>
      `${contig}\t${start}\t${end}\t${id}\n`
    );
    const bytes = await bgzfOf(encode(lines.join("")));
    const cursor = new BlockCursor(undefined);
    cursor.write(bytes);
    const builder = new IndexBuilder({ format: "tbi" });
    let offset = 0;
    features.forEach(({ contig, start, end }, i) => {
      builder.add(contig === "a" ? 0 : 1, start, end, cursor);
      assert.ok(cursor.moveTo(offset += lines[i].length));
    });
    const index = builder.finish(cursor, { contigs: 2, auxiliary: AUXILIARY });
    assert.equal(index.format, format);
    Deno.writeFileSync(dir.at("x.bed.gz"), bytes);
    await writeBinningIndex(dir.at(`x.bed.gz.${format}`), index);

    const roll = dice(11);
    const regions = Array.from({ length: 50 }, () => {
      const { contig, start } = features[roll(features.length)];
      return { contig, start, end: start + 1 + roll(length / 500) };
    });
    const words = regions.map(({ contig, start, end }) => `${contig}:${start + 1}-${end}`);
    const found = await output(run("tabix", [dir.at("x.bed.gz"), ...words]));
    const expected = regions.flatMap((region) => overlapping(features, [region]));
    assertSame(found.replace(/^.*\t/gm, ""), `${expected.join("\n")}\n`);
  });
}
