import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { readFasta, readQual } from "../../fasta/mod.ts";
import { readFastq, validateFastq } from "../../fastq/mod.ts";
import { readFastx } from "../../fastx/mod.ts";
import { detectFormat, readLines } from "../../io/mod.ts";
import { summarize } from "../../stats/mod.ts";
import { decode } from "../_support.ts";
import { A, B, PACKED, tar, TAR_END, tarEntry, uint, zip } from "./_containers.ts";
import { block, flipped, inflate, join, member, noise } from "./_fixtures.ts";

const ids = async (reader) => (await Array.fromAsync(reader)).map(({ id }) => id);

const DELIVERY = {
  "run/": "",
  "run/README": "> Note\nThanks\n",
  "run/a.fastq": A.trimEnd(),
  "__MACOSX/run/._a.fastq": "\0\x05\x16\x07",
  "run/._b.fq.gz": "\0\x05\x16\x07",
  "run/a.fastq.md5": "0cc175b9c0f1b6a831c399e269772661  a.fastq\n",
  "run/empty.fq": "",
  "run/b.fq.gz": gzipSync(B),
  "run/log.txt.gz": gzipSync("done\n"),
  "run/a_fastqc.zip": zip({ "summary.txt": "PASS\n" }),
  "run/s_1_sequence.txt": PACKED.bzip2[1],
  "run/more.tar": tar({ "b.fq.xz": PACKED.xz[1], "b.fq.zst": PACKED.zstd[1] }),
};

const KINDS = {
  "zip": (files) => zip(files),
  "stored zip": (files) => zip(files, { method: 0 }),
  "zip with descriptors": (files) => zip(files, { descriptor: "signed" }),
  "zip with bare descriptors": (files) => zip(files, { descriptor: "bare" }),
  "stored zip with descriptors": (files) => zip(files, { method: 0, descriptor: "signed" }),
  "zip64": (files) => zip(files, { zip64: true }),
  "zip64 with descriptors": (files) => zip(files, { zip64: true, descriptor: "signed" }),
  "tar": tar,
  "tar.gz": (files) => member(tar(files)),
};

for (const [kind, pack] of Object.entries(KINDS)) {
  Deno.test(`DecompressStream gives the sequence files of a ${kind}, in order`, async () => {
    for (const sizes of [[3], [1 << 16]]) {
      const { bytes, error, warnings } = await inflate(pack(DELIVERY), sizes);
      assert.deepEqual([decode(bytes), error, warnings], [A + B.repeat(4), undefined, []]);
    }
  });

  Deno.test(`readFastq gives an error or all reads for a ${kind} cut or damaged anywhere`, async () => {
    const file = pack({ "a.fq": A, "notes": "none", "b.fq": B });
    const expected = await Array.fromAsync(readFastq(join(A, B)));
    for (let at = 1; at < file.length; at += kind === "tar" ? 7 : 1) {
      // Nothing covers the data of a plain tar.
      const isCovered = kind !== "tar" || at % 1024 < 512;
      for (const damaged of [file.subarray(0, at), ...isCovered ? [flipped(file, at)] : []]) {
        const result = await Array.fromAsync(readFastq(damaged)).catch((error) => error);
        if (result instanceof Error) assert.equal(result.name, "ParseError", result.stack);
        else assert.deepEqual(result, expected, `byte ${at}`);
      }
    }
  });
}

for (const pack of [zip, tar]) {
  const archive = pack.name;

  Deno.test(`Every reader reads a ${archive}`, async () => {
    const file = pack(DELIVERY);
    assert.deepEqual(await ids(readFastq(file)), ["a1", "a2", "b1", "b1", "b1", "b1"]);
    assert.equal((await summarize(file)).records, 6);
    assert.equal((await Array.fromAsync(readLines(file))).length, 24);
    assert.deepEqual(await detectFormat(file), { format: "fastq", compression: "none", archive });
    const utf16 = join([0xff, 0xfe], [...">y\r\nGG"].flatMap((c) => uint(2, c.charCodeAt(0))));
    const mixed = pack({ "x.fna": ">x\nAC", "x.qual": ">q\n40 40\n", "y.txt": utf16 });
    assert.deepEqual(await ids(readFasta(mixed)), ["x", "y"]);
    assert.deepEqual(await ids(readQual(mixed)), ["q"]);
    assert.deepEqual(await ids(readFastx(pack({ "b.fq": B, "x.fa": ">x\nAC" }))), ["b1", "x"]);
  });

  Deno.test(`Errors name the member of a ${archive}, and its own line`, async () => {
    const options = { name: "in" };
    const file = pack({ "a.fq": A, "d/b.fq.gz": gzipSync(`${B}@bad\nAC\n+\nIII\n`), "c.fq": B });
    await assert.rejects(ids(readFastq(file, options)), { source: "in/d/b.fq.gz", line: 8 });
    const report = await validateFastq(file, options);
    const finding = report.findings.find(({ code }) => code === "quality-length");
    assert.deepEqual([finding.source, finding.line, report.lines], ["in/d/b.fq.gz", 8, 20]);
    const lenient = readFastq(file, { lenient: true });
    assert.deepEqual([await ids(lenient), lenient.skipped], [["a1", "a2", "b1", "b1"], 1]);
    for (
      const [content, code] of [
        ["@cut\nAC", "truncated"],
        ["<html>", "wrong-format"],
        [gzipSync(B).subarray(0, 20), "truncated"],
      ]
    ) {
      const bad = pack({ "a\x1b.fq": content, "b.fq": B });
      await assert.rejects(ids(readFastq(bad, options)), { code, source: "in/a%1B.fq" });
    }
    const cut = pack({ "a.fa": join(">a\n", noise(9000, "ACGT")) }).subarray(0, 1000);
    await assert.rejects(ids(readFasta(cut, options)), { code: "truncated", source: "in/a.fa" });
  });

  Deno.test(`A ${archive} with no sequence file is an error`, async () => {
    await assert.rejects(ids(readFastx(pack({ "notes.txt": "hello" }))), /has no FASTA or FASTQ/);
  });

  Deno.test(`maxBytes bounds what a ${archive} unpacks to, wanted or not`, async () => {
    const big = ">a\n".padEnd(30_000, "A");
    for (
      const files of [{ "x.md": big + big, "b.fq": B }, {
        "a.fa.gz": gzipSync(big),
        "b.fa.gz": gzipSync(big),
      }]
    ) {
      const { bytes, error } = await inflate(pack(files), [999], { maxBytes: 50_000 });
      assert.ok(error.code === "limit" && bytes.length <= 50_000);
    }
    let nested = pack({ "b.fq": B });
    for (let depth = 1; depth < 5; depth++) nested = pack({ nested });
    assert.match((await inflate(nested)).error.message, /nested more than 4/);
  });

  Deno.test(`BGZF without its end marker is judged in a ${archive} as outside`, async () => {
    const warnings = [];
    const onWarning = ({ code, source }) => warnings.push([code, source]);
    assert.deepEqual(await ids(readFastq(pack({ b: block(B) }), { onWarning })), ["b1"]);
    assert.deepEqual(warnings, [["missing-end-marker", "b"]]);
    await assert.rejects(ids(readFasta(pack({ a: block(">a\nA\n") }))), {
      code: "missing-end-marker",
    });
  });

  Deno.test(`A signal stops a ${archive} that stalls at any place`, async () => {
    const file = pack({ "notes": "none", "a.fq": A, "b.fq.gz": gzipSync(B) });
    for (let kept = 10; kept < file.length; kept += file.length >> 3) {
      const stop = new AbortController();
      let cancelled = false;
      const stream = new ReadableStream({
        start: (controller) => controller.enqueue(file.slice(0, kept)),
        pull: () => stop.abort("stopped"),
        cancel: () => void (cancelled = true),
      }, { highWaterMark: 0 });
      const error = await ids(readFastq(stream, { signal: stop.signal })).catch((error) => error);
      assert.deepEqual([error, cancelled], ["stopped", true]);
    }
  });
}

Deno.test("A zip that cannot be read says why", async () => {
  for (
    const [file, code, message] of [
      [zip({}), "wrong-format", /no FASTA or FASTQ/],
      [zip({ "[Content_Types].xml": "<?xml", "word/document.xml": "<w>" }), "wrong-format", /Word/],
      [zip({ "b.fq": B }, { flags: 1 }), "encrypted", /^b\.fq: .*password/],
      [zip({ "b.fq": B }, { method: 9 }), "unsupported", /Deflate64/],
      [join(zip({ "b.fq": B }), zip({ "a.fq": A })), "corrupt", /not zip/],
    ]
  ) await assert.rejects(ids(readFastx(file)), { code, message });
});

Deno.test("Binary data with digits where tar has its checksum is not taken for tar", async () => {
  const data = join("BAM\x01", new Uint8Array(141), "SRR1234567\0", new Uint8Array(600));
  assert.deepEqual((await inflate(data)).bytes, data);
});

Deno.test("zip entries may be bzip2, xz or zstd", async () => {
  for (const [method, [, pack]] of [[12, PACKED.bzip2], [95, PACKED.xz], [93, PACKED.zstd]]) {
    for (const descriptor of [undefined, "signed"]) {
      assert.deepEqual(await ids(readFastq(zip({ "b.fq": B }, { method, pack, descriptor }))), [
        "b1",
      ]);
    }
  }
});

Deno.test("tar's long names, large sizes, links and joined archives are understood", async () => {
  const file = join(
    tarEntry("pax", `13 path=a.fq\n12 size=${A.length}\n`, { type: "x" }),
    tarEntry("a.md", A, { size: join("0") }),
    tarEntry("link.fq", "", { type: "2" }),
    tarEntry("quote.txt", "> Dear all,\nhere they are\n"),
    TAR_END,
    tarEntry("././@LongLink", "b.fq\0", { type: "L" }),
    tarEntry("b.md", B, { size: [0x80, ...uint(11, B.length).reverse()] }),
    TAR_END,
  );
  const { bytes, error, warnings } = await inflate(file);
  assert.deepEqual([decode(bytes), error], [A + B, undefined]);
  assert.deepEqual(warnings.map(({ code, message }) => `${code} ${message.split(":")[0]}`), [
    "skipped-member link.fq",
    "skipped-member quote.txt",
  ]);
});

Deno.test("validateFastq names the member in which a repeated ID first stood", async () => {
  const { findings } = await validateFastq(tar({ "a.fq": A + B, "b.fq": B }), { minLength: 0 });
  assert.equal(findings.length, 1);
  assert.match(findings[0].message, /"b1" is repeated, at line 9 of ".*a\.fq" and line 1\b/);
});
