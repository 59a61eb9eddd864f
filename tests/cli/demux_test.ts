import assert from "node:assert/strict";
import { readFastx } from "../../fastx/mod.ts";
import { encode, seqsArgs } from "../_support.ts";
import { written } from "../fastx/_records.ts";
import { assertFails, assertPrints, workspace } from "./_workspace.ts";

const read = (id, bases) => `@${id}\n${bases}\n+\n${"I".repeat(bases.length)}\n`;
const SHEET = "a,AAAA\n../x,CCCC\n";

Deno.test("seqs demux takes pairs with index reads, and prints the counts", async () => {
  const file = (...all) => all.map((bases, i) => read(`r${i}`, bases)).join("");
  using dir = workspace({
    s: SHEET,
    r1: file("A", "C", "G"),
    r2: file("AT", "CT", "GT"),
    i1: file("AAAA", "CCCT", "GGGG"),
  });
  assertPrints(
    await dir.seqs("demux --barcodes s -1 r1 -2 r2 --index i1 -o out --tsv"),
    "sample\tbarcode\treads\texact\treads(%)\na\tAAAA\t1\t1\t33.33\n../x\tCCCC\t1\t0\t33.33\n" +
      "unmatched\t-\t1\t0\t33.33\n",
  );
  assert.deepEqual(dir.names(), ["i1", "out", "r1", "r2", "s"]);
  assert.equal(dir.text("out/%2E.%2Fx_R2.fq"), read("r1", "CT"));
  assert.equal(dir.text("out/unmatched_I1.fq"), read("r2", "GGGG"));
});

Deno.test("seqs demux needs no permission above the folder that it makes", async () => {
  using dir = workspace({ s: SHEET, r: read("r", "AAAAG") });
  const permissions = ["--allow-read=s,r,new", "--allow-write=new"];
  const words = ["demux", "--barcodes", "s", "--inline", "r", "-o", dir.at("new")];
  assert.equal((await dir.seqs(words, { permissions })).stderr, "");
  assert.equal(dir.text("new/a.fq"), read("r", "G"));
});

Deno.test("seqs demux refuses what cannot work, and writes nothing", async () => {
  using dir = workspace({
    s: SHEET,
    "a.fq": read("r", "AAAAG"),
    cut: `${read("r", "AAAAG")}@s\nAC`,
  });
  for (
    const [words, code, message] of [
      ["a.fq", 2, /either -o/],
      ["a.fq --inline -o {sample}.fq", 2, /also the input/],
      ["a.fq --inline -o out --mismatches 2", 1, /Set --mismatches to 1/],
      ["a.fq -o out", 1, /give --read-structure or --inline/],
      ["cut --inline -o out", 1, /cut:\d/],
    ]
  ) assertFails(await dir.seqs(`demux --barcodes s ${words}`), code, message);
  assert.deepEqual(dir.names(), ["a.fq", "cut", "s"]);
});

Deno.test("seqs demux writes 1,536 samples with 1,024 descriptors", async () => {
  const barcodes = Array.from(
    { length: 1536 },
    (_, i) => i.toString(4).padStart(6, "0").replace(/./g, (digit) => "ACGT"[digit]),
  );
  using dir = workspace({
    s: barcodes.map((barcode, i) => `s${i},${barcode}\n`).join(""),
    r: ["G", "T"].flatMap((base) => barcodes.map((barcode, i) => read(i, barcode + base))).join(""),
  });
  for (const ext of ["fq", "fq.gz"]) {
    const line =
      `ulimit -n 1024; seqs demux --barcodes s --inline --mismatches 0 r -o 'o/{sample}.${ext}'`;
    const { code, stderr } = await dir.shell(line);
    assert.deepEqual([code, stderr], [0, ""]);
    const all = new Blob(barcodes.map((_, i) => Deno.readFileSync(dir.at(`o/s${i}.${ext}`))));
    const expected = barcodes.map((_, i) => read(i, "G") + read(i, "T")).join("");
    assert.ok(await written(readFastx(all)) === expected);
  }
});

Deno.test("seqs demux leaves nothing behind after Ctrl-C", async () => {
  using dir = workspace({ s: SHEET });
  const child = new Deno.Command(Deno.execPath(), {
    args: [...seqsArgs(), ..."demux --barcodes s --inline -o out".split(" ")],
    cwd: dir.path,
    stdin: "piped",
  }).spawn();
  const input = child.stdin.getWriter();
  await input.write(encode(read("r", "A".repeat(1000)).repeat(4000)));
  assert.match(
    [...Deno.readDirSync(dir.at("out"))].map(({ name }) => name).join(),
    /^\.[^,]+\.tmp$/,
  );
  child.kill("SIGINT");
  assert.equal((await child.status).code, 130);
  await input.close();
  assert.deepEqual(dir.names(), ["s"]);
});

Deno.test("seqs umi names both mates, or the one that has a template", async () => {
  using dir = workspace({ a: read("r/1", "ACGT"), b: read("r/2", "TTGA") });
  assertPrints(await dir.seqs("umi --read-structure 2M+T,1M+T -1 a -2 b -o c -O d"), "");
  assert.equal(dir.text("c") + dir.text("d"), read("r:AC+T/1", "GT") + read("r:AC+T/2", "TGA"));
  assertPrints(await dir.seqs("umi --read-structure +M -1 a -2 b -o c"), "");
  assert.equal(dir.text("c"), read("r:ACGT/2", "TTGA"));
  assertFails(await dir.seqs("umi --read-structure 8MT a"), 2, /8M\[T\]/);
  assertFails(await dir.seqs("umi --read-structure 8M+T a"), 1, /a:1: .*--missing drops/);
});
