import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { assertFails, assertPrints, READ, TURNED, workspace } from "./_workspace.ts";

const DAMAGED = "@bad\nAC\n+\nI\n";

Deno.test("seqs reads files, standard input and URLs in order, judging by the bytes", async () => {
  using dir = workspace({ "a.fa": gzipSync(READ), "b.gz": "@b\nA\n+\nI", "empty": "" });
  await using server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    ({ url }) => new Response(gzipSync("@u\nG\n+\nI\n"), { status: /gone/.test(url) ? 404 : 200 }),
  );
  const url = `http://127.0.0.1:${server.addr.port}`;
  const stdin = gzipSync("@s\nC\n+\nI\n");
  const all = `${READ}@s\nC\n+\nI\n@u\nG\n+\nI\n@b\nA\n+\nI`;
  assertPrints(await dir.seqs(`head a.fa - empty ${url}/u b.gz`, { stdin }), `${all}\n`);
  assertPrints(await dir.seqs(`decompress a.fa - ${url}/u b.gz`, { stdin }), all);
  assertPrints(await dir.seqs("revcomp", { stdin: READ, permissions: [] }), TURNED);
  assertFails(await dir.seqs(`stats ${url}/gone`), 1, /\/gone: the server answered 404/);
  assertFails(await dir.seqs(`stats ${url}/u`, { permissions: [] }), 1, /--allow-net/);
});

Deno.test("seqs reads named pipes among its inputs", async () => {
  using dir = workspace({ a: READ });
  assertPrints(
    await dir.shell("mkfifo p; cat a > p & seqs revcomp a p <(cat a)"),
    TURNED.repeat(3),
  );
});

Deno.test("seqs head ends on an endless input", async () => {
  using dir = workspace();
  assertPrints(await dir.shell("seqs head -n 2 < <(yes $'>a\\nAC' 2>&-)"), ">a\nAC\n>a\nAC\n");
});

Deno.test("seqs exits 1 on bad data or failed I/O, saying what and where", async () => {
  using dir = workspace({
    "a.fq": READ,
    "bad.fq": READ + DAMAGED,
    "cut.gz": gzipSync(READ).subarray(0, 20),
    "page": "<html>\n",
    "digits.fa": ">a\n1 ACGT\n",
    "a.fa": ">a\nAC\n",
  });
  for (
    const [words, message, options] of [
      [
        "stats bad.fq",
        /bad.fq:8: Cannot parse FASTQ record "bad": quality length is 1, expected 2/,
      ],
      ["revcomp", /^seqs: stdin:4: /, { stdin: DAMAGED }],
      ["filter --ids - a.fq", /^seqs: stdin: .*HTML/, { stdin: "<html>\n" }],
      ["decompress a.fq cut.gz", /cut.gz: .*truncated/],
      ["decompress a.fq -", /^seqs: stdin: .*truncated/, { stdin: gzipSync(READ).subarray(0, 20) }],
      ["head page", /page.*HTML/],
      ["stats .", /it is a folder/],
      ["stats digits.fa", /digits.fa:2: .*--digits/],
      ["head a.fq a.fa", /a.fa: Cannot mix/],
      ["stats --max-bytes 5 a.fq", /--max-bytes/],
      [["stats", "a\nb\x1b[2J"], /a\\x0ab\\x1b\[2J: no such file/],
      ["stats a.fq", /--allow-read/, { permissions: [] }],
      ["head a.fq -o out", /--allow-write/, { permissions: ["--allow-read"] }],
    ]
  ) assertFails(await dir.seqs(words, options), 1, message);
});

Deno.test("seqs finds a mistyped name before it reads anything", async () => {
  using dir = workspace({ "a.fq": READ, "bad.fq": DAMAGED });
  for (const words of ["stats bad.fq typo", "head -n 1 a.fq typo", "stats bad.fq -o typo/out"]) {
    const result = await dir.seqs(words);
    assertFails(result, 1, /typo.*: no such file/);
    assert.equal(result.stdout, "");
  }
});

Deno.test("seqs exits 2 on wrong usage", async () => {
  using dir = workspace({ a: READ });
  for (
    const [words, message] of [
      ["stat a", /Did you mean "stats"/],
      ["convert a", /--to/],
      ["head -j 0 a", /--threads|-j/],
      ["stats --tsv --json a", /both/],
      ["filter --ids -", /standard input twice/],
      ["filter --min-length 5 --max-length 4 a", /--max-length/],
      ["filter --name ( a", /regular expression/],
      ["head a -o out.xz", /Use .gz/],
      ["decompress a -o out.gz", /its name says/],
    ]
  ) assertFails(await dir.seqs(words), 2, message);
  assert.deepEqual(dir.names(), ["a"]);
});

Deno.test("seqs --lenient skips and counts damaged reads, silently with --quiet", async () => {
  using dir = workspace({ a: DAMAGED + READ });
  const { code, stdout, stderr } = await dir.seqs("revcomp --lenient a a");
  assert.deepEqual([code, stdout], [0, TURNED + TURNED]);
  assert.match(stderr, /skipped 2 damaged records\n$/);
  assertPrints(await dir.seqs("revcomp --lenient --quiet a"), TURNED);
});
