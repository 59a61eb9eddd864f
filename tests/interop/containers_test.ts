import assert from "node:assert/strict";
import { readFastq } from "../../fastq/mod.ts";
import { deflate, inflate, inflatePortably, join, noise, same } from "../compress/_fixtures.ts";
import { PACKED, tar, XZ_SHA256, zip } from "../compress/_containers.ts";
import { ROOT, run, seqs, tempDir } from "../_support.ts";

/** Several blocks of every codec: text, bytes that do not compress, and long runs. */
const DATA = join(noise(300_000, "ACGT\n"), noise(140_000), "N".repeat(400_000), "end");

async function shell(command, options) {
  const { code, bytes, stderr } = await run("sh", ["-ec", command], options);
  assert.equal(code, 0, stderr);
  return bytes;
}

for (
  const command of [
    "bzip2 -1",
    "bzip2 -9",
    "xz -0 --check=none",
    "xz -1 --check=crc32",
    "xz -9",
    "xz -1 --check=sha256 --block-size=100001",
    "xz -1 -T2 --block-size=100001",
    "zstd -1 --no-check",
    "zstd -19",
    "zstd --long=25 -T2",
    "pzstd -q -p2 -c",
  ]
) {
  Deno.test(`DecompressStream reads what ${command} writes, twice over`, async () => {
    const file = await shell(command, { stdin: DATA });
    for (const unpack of /zstd/.test(command) ? [inflate, inflatePortably] : [inflate]) {
      const { bytes, error } = await unpack(join(file, file), [50_001]);
      assert.ok(!error && same(bytes, join(DATA, DATA)), error?.message);
    }
  });
}

Deno.test("DecompressStream names what xz needs and cannot have", async () => {
  for (
    const [flags, code] of [["--delta --lzma2", "unsupported"], [
      "--lzma2=dict=96MiB,mf=hc3",
      "limit",
    ]]
  ) {
    assert.equal((await inflate(await shell(`echo A | xz ${flags}`))).error.code, code);
  }
});

Deno.test("zstd reads what CompressStream writes", async () => {
  for (const data of [new Uint8Array(), DATA]) {
    const stdin = await deflate(data, [70_000], { compression: "zstd" });
    assert.ok(same(await shell("zstd -d", { stdin }), data));
  }
});

const LONG = `run/${"d".repeat(90)}/${"b".repeat(40)}.fq.gz`;
const FILES = `run/README run/a.fq ${LONG} run/c.fq`;
const PYTHON_ZIP = (method) =>
  `/usr/bin/python3 -c "import sys, zipfile
with zipfile.ZipFile(sys.stdout.buffer, 'w', ${method}) as z:
  for name in sys.argv[1:]: z.write(name)" ${FILES} | cat`;

Deno.test("readFastq reads what zip, tar and Python's zipfile write", async (t) => {
  using folder = tempDir();
  const cwd = folder.path;
  await shell(
    `mkdir -p $(dirname ${LONG}); echo hello > run/README; printf '@a\\nA\\n+\\nI' > run/a.fq
    printf '@b\\nC\\n+\\nI\\n' | gzip > ${LONG}; yes '@c\nACGT\n+\nIIII' | head -n 160000 > run/c.fq`,
    { cwd },
  );
  for (
    const command of [
      ...["", "-0", "-fz", "-fd", "-0 -fd", "-Z bzip2"].map((flags) =>
        `zip -q ${flags} out.zip run ${FILES}; cat out.zip; rm out.zip`
      ),
      `zip -q - ${FILES} | cat`,
      `zip -q -0 - ${FILES} | cat`,
      ...[0, 8, 12].map(PYTHON_ZIP),
      ...["-Hgnu", "-Hpax", "-Hustar", "-z", "-j", "-J", "--zstd"].map((flag) =>
        `tar -c ${flag} --no-recursion run ${FILES}`
      ),
      `cp ${LONG} b.gz; tar -c -Hv7 run/a.fq b.gz run/c.fq`,
    ]
  ) {
    await t.step(command.replace(FILES, "FILES").replaceAll("\n", " "), async () => {
      const reads = await Array.fromAsync(readFastq(await shell(command, { cwd })));
      assert.equal(reads.map(({ id }) => id).join(""), "ab" + "c".repeat(40_000));
    });
  }
  const locked = await shell("zip -q -P word - run/a.fq | cat", { cwd });
  assert.equal((await inflate(locked)).error.code, "encrypted");
});

Deno.test("seqs compress turns xz into zstd, and seqs decompress refuses that name", async () => {
  using folder = tempDir();
  const [stdin, output] = [await shell("xz -0", { stdin: DATA }), folder.at("out.zst")];
  assert.equal((await seqs(["compress", "-o", output], { stdin })).code, 0);
  assert.ok(same(await shell("zstd -dc --format=zstd out.zst", { cwd: folder.path }), DATA));
  assert.equal((await seqs(["decompress", "-o", output], { stdin })).code, 2);
});

Deno.test("A bundle for browsers reads every container, with no built-in module of Node", async () => {
  using folder = tempDir();
  const { bzip2, xz, zstd } = PACKED;
  const file = zip({ "a.tar": tar({ a: bzip2[0], b: xz[1], c: XZ_SHA256, d: zstd[0] }) });
  Deno.writeTextFileSync(
    folder.at("entry.ts"),
    `import { readFastq } from "${ROOT}fastq/mod.ts";
    for await (const { id } of readFastq(Uint8Array.of(${file}))) console.log(id);`,
  );
  const flags = ["-q", "-c", `${ROOT}deno.json`, "--platform=browser", "-o", "out.mjs", "entry.ts"];
  assert.equal((await run(Deno.execPath(), ["bundle", ...flags], { cwd: folder.path })).code, 0);
  const script = 'delete process.getBuiltinModule; import("./out.mjs")';
  const { stdout, stderr } = await run("node", ["-e", script], { cwd: folder.path });
  assert.equal(stdout, "a1\na2\nb1\nb1\na1\na2\n", stderr);
});
