import assert from "node:assert/strict";
import { blocks, EOF, join, member, noise } from "../compress/_fixtures.ts";
import { ROOT, run, tempDir } from "../_support.ts";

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
