import assert from "node:assert/strict";
import { A, PACKED, tar, zip } from "../compress/_containers.ts";
import { blocks, EOF, join, member, noise } from "../compress/_fixtures.ts";
import { ROOT, run, tempDir } from "../_support.ts";
import { serveFiles } from "./_server.ts";

const DATA = noise(200_000, "ACGT");

/** Runs a script in `dir`. `asked` has each permission that it tried to use, granted or not. */
async function script(dir, flags, body, stdin) {
  using own = tempDir();
  Deno.writeTextFileSync(own.at("main.ts"), `import * as io from "${ROOT}io/mod.ts";\n${body}`);
  const args = ["run", "--no-prompt", "--config", `${ROOT}deno.json`, ...flags, own.at("main.ts")];
  const env = { DENO_AUDIT_PERMISSIONS: own.at("audit") };
  const result = await run(Deno.execPath(), args, { cwd: dir.path, env, stdin });
  const entries = Deno.readTextFileSync(own.at("audit")).split("\n").filter(Boolean);
  const asked = entries.map((entry) => JSON.parse(entry))
    .map(({ permission, value }) => `${permission} ${value}`.replace(`${dir.path}/`, ""));
  return { ...result, asked: [...new Set(asked)].sort() };
}

Deno.test("A URL that may not be fetched is not taken for a string", async () => {
  using dir = tempDir();
  const body = `await io.copy(new URL("http://127.0.0.1:8123/a.fq"), new WritableStream())
    .catch((error) => console.log(error.message));`;
  const { stdout } = await script(dir, [], body);
  assert.match(stdout, /^Cannot read http:.*net access/);
  assert.doesNotMatch(stdout, /new URL/);
});

Deno.test("copy between streams asks for no permission, even with threads", async () => {
  using dir = tempDir();
  const body = `const options = { threads: 2, compression: "bgzf", level: 1 };
    console.log(await io.copy(Deno.stdin.readable, new WritableStream(), options));`;
  const input = join(member(DATA), ...Array(5).fill(join(...blocks(DATA), EOF)));
  const { stdout, stderr, asked } = await script(dir, [], body, input);
  assert.deepEqual([stdout, stderr, asked], ["1200000\n", "", []]);
});

Deno.test("readLines asks only to read its file", async () => {
  using dir = tempDir();
  Deno.writeFileSync(dir.at("a.gz"), join(member("a\n"), new Uint8Array(5 << 20)));
  const body = `for await (const line of io.readLines("a.gz", { threads: 2 })) console.log(line);`;
  const { stdout, stderr, asked } = await script(dir, ["--allow-read=a.gz"], body);
  assert.deepEqual([stdout, stderr, asked], ["a\n", "", ["read a.gz"]]);
  assert.match((await script(dir, [], body)).stderr, /Cannot read a\.gz: .*--allow-read/);
});

Deno.test("writeLines asks only to write a new file, and names what replacing takes", async () => {
  using dir = tempDir();
  const body = `await io.writeLines("a", ["a"]);`;
  const { stderr, asked } = await script(dir, ["--allow-write=a"], body);
  assert.deepEqual([stderr, asked], ["", ["write a"]]);
  const again = await script(dir, ["--allow-write=a"], body);
  assert.match(again.stderr, /--allow-read=\. and --allow-write=\./);
  assert.equal(Deno.readTextFileSync(dir.at("a")), "a\n");
  assert.equal((await script(dir, ["--allow-read=.", "--allow-write=."], body)).stderr, "");
});

Deno.test("writeLines adds to a redirected /dev/stdout, even through a link", async () => {
  using dir = tempDir();
  Deno.symlinkSync("/dev/stdout", dir.at("link"));
  Deno.writeTextFileSync(dir.at("log"), "old\n");
  const code = `import { writeLines } from "${ROOT}io/mod.ts";
    for (const path of ["/dev/stdout", "link"]) await writeLines(path, [path]);`;
  const args = ["-c", '"$0" eval "$1" >> log', Deno.execPath(), code];
  assert.equal((await run("sh", args, { cwd: dir.path })).stderr, "");
  assert.equal(Deno.readTextFileSync(dir.at("log")), "old\n/dev/stdout\nlink\n");
});

Deno.test("writeLines follows a link out of a linked folder with limited permissions", async () => {
  using dir = tempDir();
  Deno.mkdirSync(dir.at("deep/real"), { recursive: true });
  Deno.symlinkSync("deep/real", dir.at("folder"));
  Deno.symlinkSync("../target", dir.at("deep/real/link"));
  const body = `await io.writeLines("folder/link", ["a"]);`;
  assert.equal((await script(dir, ["--allow-read=.", "--allow-write=."], body)).stderr, "");
  assert.deepEqual(dir.names(), ["deep", "folder"]);
  assert.equal(Deno.readTextFileSync(dir.at("deep/target")), "a\n");
});

const BIO = `import * as bio from "${ROOT}mod.ts";\n`;
const CONTAINED = {
  "a.fq": join(A),
  "a.fq.gz": join(...blocks(join(A)), EOF),
  "a.fq.bz2": PACKED.bzip2[0],
  "a.fq.xz": PACKED.xz[0],
  "a.fq.zst": PACKED.zstd[0],
  "a.zip": zip({ "a.fq": A }),
  "a.tgz": member(tar({ "a.fq": A })),
};
const FASTA = ">a\nACGT\n";

/** Each has `source()`, which gives an input afresh, and prints what is beside it. */
const READINGS = [
  ...Object.entries(CONTAINED).map(([name, bytes]) => [
    name,
    bytes,
    `[(await Array.fromAsync(bio.readFastq(source()))).length, (await bio.summarize(source())).records,
      (await bio.validateFastq(source())).records, (await bio.detectFormat(source())).format]`,
    "2,2,2,fastq",
  ]),
  ["a.fa", FASTA, "(await bio.validateFasta(source(), { lowMemory: true })).records", "1"],
  ["a.fa", FASTA, "(await bio.buildFai(source()))[0].length", "4"],
  ["a.fa", FASTA, "(await Array.fromAsync(bio.readFastaHeaders(source())))[0].id", "a"],
  ["a.qual", ">a\n1 2\n", "(await Array.fromAsync(bio.readQual(source())))[0].id", "a"],
  ["a.fai", "a\t4\t3\t4\t5\n", "(await bio.readFai(source()))[0].name", "a"],
  ["a.dict", "@SQ\tSN:a\tLN:4\n", `(await bio.readDict(source())).indexOf("a")`, "0"],
  ["a.txt", "a\nb\n", "[...await bio.readIds(source())]", "a,b"],
];
const READ_NAMES = [...new Set(READINGS.map(([name]) => name))].sort();
const READ_OUTPUT = READINGS.map((reading) => `${reading[3]}\n`).join("");

function readingAll(sourceOf) {
  return BIO +
    READINGS.map(([name, bytes, code]) =>
      `{ const source = () => ${sourceOf(name, join(bytes))}; console.log(String(${code})); }`
    ).join("\n");
}

Deno.test("Every reader takes every container from a Blob with no permission", async () => {
  using dir = tempDir();
  const body = readingAll((_, bytes) => `new Blob([Uint8Array.of(${bytes})])`);
  const { stdout, stderr, asked } = await script(dir, [], body);
  assert.deepEqual([stdout, stderr, asked], [READ_OUTPUT, "", []]);
});

Deno.test("Every reader asks only to read its file", async () => {
  using dir = tempDir();
  for (const [name, bytes] of READINGS) Deno.writeFileSync(dir.at(name), join(bytes));
  const body = readingAll((name) => `"${name}"`);
  const { stdout, stderr, asked } = await script(dir, [`--allow-read=${READ_NAMES}`], body);
  assert.deepEqual([stdout, stderr, asked], [READ_OUTPUT, "", READ_NAMES.map((n) => `read ${n}`)]);
});

Deno.test("summarize asks only to read a file that is large enough for threads", async () => {
  using dir = tempDir();
  Deno.writeTextFileSync(dir.at("a.fq"), A.repeat(700_000));
  const body = `${BIO}console.log((await bio.summarize("a.fq", { threads: 2 })).records);`;
  const { stdout, stderr, asked } = await script(dir, ["--allow-read=a.fq"], body);
  assert.deepEqual([stdout, stderr, asked], ["1400000\n", "", ["read a.fq"]]);
});

Deno.test("IndexedFasta asks only to read its file and indexes, and for a Blob nothing", async () => {
  using dir = tempDir();
  const bytes = join(...blocks(join(FASTA)), EOF);
  Deno.writeFileSync(dir.at("a.gz"), bytes);
  const fetching = (source) =>
    `${BIO}console.log(await (await bio.IndexedFasta.open(${source})).sequence("a:2-3"));`;
  const seen = async (flags, body) => {
    const { stdout, stderr, asked } = await script(dir, flags, body);
    return [stdout, stderr, asked];
  };
  assert.deepEqual(await seen([], fetching(`new Blob([Uint8Array.of(${bytes})])`)), [
    "CG\n",
    "",
    [],
  ]);
  const indexing = ["--allow-read=a.gz", "--allow-write=a.gz.fai,a.gz.gzi"];
  assert.deepEqual(await seen(indexing, `${BIO}await bio.indexFasta("a.gz");`), [
    "",
    "",
    ["read a.gz", "write a.gz.fai", "write a.gz.gzi"],
  ]);
  assert.deepEqual(await seen(["--allow-read=a.gz,a.gz.fai,a.gz.gzi"], fetching(`"a.gz"`)), [
    "CG\n",
    "",
    ["read a.gz", "read a.gz.fai", "read a.gz.gzi"],
  ]);
  const [, refusal] = await seen(["--allow-read=a.gz"], fetching(`"a.gz"`));
  assert.match(refusal, /Cannot read a\.gz\.gzi: .*--allow-read/);
});

Deno.test("A URL takes only its host", async () => {
  using dir = tempDir();
  await using server = serveFiles({ "a.fa": join(FASTA), "a.fa.fai": join("a\t4\t3\t4\t5\n") });
  const { href, host } = server.url("a.fa");
  const body = `${BIO}const url = new URL("${href}");
    await using genome = await bio.IndexedFasta.open(url);
    console.log((await bio.summarize(url)).bases, await genome.sequence("a"));`;
  const { stdout, stderr, asked } = await script(dir, [`--allow-net=${host}`], body);
  assert.deepEqual([stdout, stderr], ["4 ACGT\n", ""]);
  assert.deepEqual(asked, [`net ${host}`, `net ${href}`, `net ${href}.fai`]);
});
