// SAM and BAM against samtools, on the specification's suite and on Debian's test data.

import assert from "node:assert/strict";
import { readSam, writeSam } from "../../sam/mod.ts";
import { captured, decode, ROOT, run, tempDir } from "../_support.ts";
import { assertSame, output } from "./_peers.ts";

const PASSED = `${ROOT}../shared/conformance/hts-specs/sam/passed`;

const view = (...args) => run("samtools", ["view", "--no-PG", "-h", ...args]);

async function find(folder) {
  const pattern = String.raw`.*\.[sb]am\(\.gz\)?`;
  return (await output(run("find", [folder, "-type", "f", "-regex", pattern]))).trim().split("\n");
}

async function ourText(path) {
  const blob = await captured((sink) => writeSam(sink, readSam(path)));
  return decode(await blob.bytes());
}

/** Our text is samtools', and so is what either of us makes of either's BAM. */
async function assertAgrees(path, expected, dir) {
  const [ours, theirs] = [dir.at("ours.bam"), dir.at("theirs.bam")];
  assertSame(await ourText(path), expected);
  await writeSam(ours, readSam(path), { level: 1 });
  assertSame(await ourText(ours), expected);
  assertSame((await view(ours)).stdout, expected);
  assert.equal((await view("-u", "-o", theirs, path)).code, 0);
  assertSame(await ourText(theirs), expected);
}

Deno.test("The 82 valid SAM files come through BAM as they do through samtools", async () => {
  using dir = tempDir();
  const paths = await find(PASSED);
  assert.equal(paths.length, 82);
  for (const path of paths) {
    await assertAgrees(path, await output(view(path)), dir).catch((cause) => {
      throw new Error(path, { cause });
    });
  }
});

/** What we refuse though samtools prints it: positions past 2^31, and the withdrawn operation B. */
const REFUSED = [
  [/longref|large_pos|_large\.sam|7_mark_supp_dup|overflow_64bit/, "limit"],
  [/view\.003/, "invalid-cigar"],
];

for (const folder of ["/usr/share/htslib-test", "/usr/share/samtools/test"]) {
  Deno.test(`Our text is that of samtools view, and it reads our BAM: ${folder}`, async () => {
    using dir = tempDir();
    let agreed = 0;
    for (const path of await find(folder)) {
      const { code, stdout } = await view(path);
      if (code !== 0) continue;
      await assertAgrees(path, stdout, dir).then(() => agreed++, (cause) => {
        if (REFUSED.some(([name, code]) => name.test(path) && cause.code === code)) return;
        throw new Error(path, { cause });
      });
    }
    assert.ok(agreed > 50, `${agreed}`);
  });
}

Deno.test("Long reads agree with samtools, as text and as the bytes of BAM", async () => {
  using dir = tempDir();
  const folder = "/usr/share/doc/seqkit-examples";
  const unzip = async (path) => (await run("gzip", ["-dc", path])).bytes;
  for (const path of await find(folder)) {
    // Debian has gzipped the BAM files once more.
    const name = dir.at(path.endsWith(".bam.gz") ? "in.bam" : "in.sam");
    Deno.writeFileSync(name, await unzip(path));
    await assertAgrees(name, await output(view(name)), dir);
    const [ours, theirs] = [await unzip(dir.at("ours.bam")), await unzip(dir.at("theirs.bam"))];
    assert.ok(ours.length > 1e6 && ours.length === theirs.length, path);
    assert.equal(ours.findIndex((byte, i) => byte !== theirs[i]), -1, path);
  }
});

Deno.test("Over 65,535 CIGAR operations pass both ways between us and samtools", async () => {
  using dir = tempDir();
  const fields = ["r", 0, "c", 1, 9, "1M1I".repeat(40_000), "*", 0, 0, "AC".repeat(40_000), "*"];
  const text = `@SQ\tSN:c\tLN:99999\n${fields.join("\t")}\tNM:i:3\n`;
  Deno.writeTextFileSync(dir.at("long.sam"), text);
  await assertAgrees(dir.at("long.sam"), text, dir);
});
