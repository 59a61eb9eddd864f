import assert from "node:assert/strict";
import { gunzipSync } from "node:zlib";
import { decode, encode, seqsArgs } from "../_support.ts";
import { basesOf } from "../fastx/_records.ts";
import { assertFails, assertPrints, READ, TURNED, workspace } from "./_workspace.ts";

/** Enough for many batches and BGZF blocks, and more than a pipe holds. */
const LARGE = basesOf(1_000_000).replace(
  /.{100}/g,
  (bases, at) => `@r${at}\n${bases}\n+\n${"I5#?".repeat(25)}\n`,
);

Deno.test("seqs -o writes BGZF for .gz, and -j never changes a byte", async () => {
  using dir = workspace({ large: LARGE });
  for (const j of [1, 3]) assertPrints(await dir.seqs(`filter -j ${j} large -o ${j}.gz`), "");
  const bytes = Deno.readFileSync(dir.at("1.gz"));
  assert.equal(decode(bytes.subarray(12, 14)), "BC");
  assert.ok(decode(gunzipSync(bytes)) === LARGE);
  assert.deepEqual(Deno.readFileSync(dir.at("3.gz")), bytes);
  assert.ok((await dir.seqs("decompress -j 3 1.gz")).stdout === LARGE);
  assertPrints(await dir.seqs("stats -j 3 1.gz"), (await dir.seqs("stats -j 1 1.gz")).stdout);
});

Deno.test("seqs writes a valid empty file when no record is kept", async () => {
  using dir = workspace({ a: READ });
  assertPrints(await dir.seqs("filter --name none a -o out.gz"), "");
  assertPrints(await dir.shell("gzip -dc out.gz"), "");
});

Deno.test("seqs leaves the old file and no other when it fails", async () => {
  using dir = workspace({ "bad": `${LARGE}@cut\nAC`, "old.gz": "old" });
  for (const words of ["revcomp bad -o old.gz", "revcomp bad -o new", "stats bad -o old.gz"]) {
    assertFails(await dir.seqs(words), 1, /"cut"/);
    assert.deepEqual([dir.names(), dir.text("old.gz")], [["bad", "old.gz"], "old"]);
  }
});

/** Starts a command on standard input, and returns when it is well into its work. */
async function started(dir, name) {
  const child = new Deno.Command(Deno.execPath(), {
    args: [...seqsArgs(), name, "-o", "out"],
    cwd: dir.path,
    stdin: "piped",
    stdout: "null",
    stderr: "null",
  }).spawn();
  const input = child.stdin.getWriter();
  await input.write(encode(LARGE));
  assert.equal(dir.names().length, 2);
  return { child, input };
}

Deno.test("seqs leaves the old file and no other when it is interrupted", async () => {
  using dir = workspace({ out: "old" });
  for (
    const [name, signal, code] of [
      ["revcomp", "SIGINT", 130],
      ["stats", "SIGINT", 130],
      ["compress", "SIGTERM", 143],
    ]
  ) {
    const { child, input } = await started(dir, name);
    child.kill(signal);
    assert.equal((await child.status).code, code);
    await input.close();
    assert.deepEqual([dir.names(), dir.text("out")], [["out"], "old"]);
  }
});

Deno.test("seqs outlives a hang-up when it is off the terminal, as under nohup", async () => {
  using dir = workspace({ out: "old" });
  const { child, input } = await started(dir, "filter");
  child.kill("SIGHUP");
  await input.write(encode(LARGE));
  await input.close();
  assert.equal((await child.status).code, 0);
  assert.ok(dir.text("out") === LARGE + LARGE);
});

Deno.test("seqs writes through links, pipes and devices, and leaves them what they are", async () => {
  using dir = workspace({ a: READ, target: "old" });
  for (
    const line of [
      "ln -s target link; seqs revcomp a -o link && test -L link && cat target",
      "mkfifo pipe; cat pipe & seqs revcomp a -o pipe && test -p pipe && wait",
      "seqs revcomp a -o >(cat)",
      "seqs revcomp a -o /dev/stdout",
    ]
  ) assertPrints(await dir.shell(line), TURNED);
  assertPrints(await dir.shell("seqs revcomp a -o /dev/null && test -c /dev/null"), "");
});

Deno.test("seqs refuses an output that is an input under any name", async () => {
  using dir = workspace({ "a": READ, "b": READ, "c\nd": READ });
  Deno.symlinkSync("a", dir.at("soft"));
  Deno.linkSync(dir.at("a"), dir.at("hard"));
  for (
    const line of [
      "seqs revcomp b a -o ./a",
      "seqs stats a -o soft",
      "seqs compress hard -o a",
      "seqs filter --ids a b -o a",
      "seqs head -o a < a",
      "seqs head a >> a",
      "seqs head c?d -o c?d",
    ]
  ) assertFails(await dir.shell(line), 2, /is also the input/);
  assert.equal(dir.text("a"), READ);
});

Deno.test("seqs ends quietly at a closed pipe, and fails on a full disk", async () => {
  using dir = workspace({ large: LARGE });
  assertPrints(await dir.shell("seqs revcomp large | head -n 1"), "@r0\n");
  assertPrints(await dir.shell("seqs compress large | head -c 1"), "\x1f");
  for (const line of ["seqs head large > /dev/full", "seqs stats large -o /dev/full"]) {
    assertFails(await dir.shell(line), 1, /the disk is full/);
  }
});
