import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { ROOT, run, tempDir } from "./_support.ts";

const deno = (args, cwd) => run(Deno.execPath(), args, { cwd });
const config = JSON.parse(Deno.readTextFileSync(`${ROOT}deno.json`));

Deno.test("package.json is in step with deno.json: deno task build:manifest", async () => {
  const { code, stderr } = await deno(["task", "build:manifest", "--check"], ROOT);
  assert.equal(code, 0, stderr);
});

Deno.test("build:manifest notices a new export and a new dependency, and adds them", async () => {
  using dir = tempDir();
  for (const name of ["scripts", "package.json"]) {
    cpSync(ROOT + name, dir.at(name), { recursive: true });
  }
  const exports = { ...config.exports, "./new": "./new/mod.ts" };
  const imports = { ...config.imports, "@a/b": "npm:@a/b@1.2.3" };
  Deno.writeTextFileSync(dir.at("deno.json"), JSON.stringify({ ...config, exports, imports }));
  const build = (...args) =>
    deno(["run", "-A", "--no-config", "scripts/build_manifest.ts", ...args], dir.path);

  assert.match((await build("--check")).stderr, /package.json is out of date/);
  await build();
  const manifest = JSON.parse(Deno.readTextFileSync(dir.at("package.json")));
  assert.equal(manifest.exports["./new"].default, "./dist/new/mod.js");
  assert.equal(manifest.dependencies["@a/b"], "1.2.3");
});

Deno.test("Deno resolves the package's name to the source, not to package.json's dist/", () => {
  for (const [name, source] of Object.entries(config.exports)) {
    const expected = new URL(`../${source}`, import.meta.url).href;
    assert.equal(import.meta.resolve(config.name + name.slice(1)), expected);
  }
});

Deno.test("Every export opens with a module doc", () => {
  for (const source of Object.values(config.exports)) {
    assert.match(Deno.readTextFileSync(ROOT + source), /^\/\*\*(\n \*.*)*@module\n/, source);
  }
});
