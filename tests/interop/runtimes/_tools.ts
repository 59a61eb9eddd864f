// Other runtimes and a bundler, from npm. They are installed once, into the user's cache folder.

import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { ROOT, run } from "../../_support.ts";

const TOOLS = [
  "bun@1.5.0",
  "esbuild@0.28.2",
  "node@20.20.2",
  "playwright-core@1.66.1",
  "workerd@1.20261211.1",
];

/** Only Deno reads `deno.json`, so the others are given the package's dependencies here. */
const DEPENDENCIES = Object.values(JSON.parse(Deno.readTextFileSync(`${ROOT}deno.json`)).imports)
  .filter((specifier) => specifier.startsWith("npm:")).map((specifier) => specifier.slice(4));

async function install() {
  const packages = [...TOOLS, ...DEPENDENCIES];
  const cache = Deno.env.get("XDG_CACHE_HOME") ?? `${homedir()}/.cache`;
  const folder = `${cache}/seqs-bio-tests`;
  const stamp = `${folder}/${createHash("sha256").update(packages.join()).digest("hex")}`;
  Deno.mkdirSync(folder, { recursive: true });
  // Test files run side by side.
  using lock = Deno.openSync(`${folder}/lock`, { create: true, write: true });
  await lock.lock(true);
  if (!existsSync(stamp)) {
    const { code, stderr } = await run("npm", ["install", "-E", "--prefix", folder, ...packages]);
    assert.equal(code, 0, stderr);
    for (const { name } of Deno.readDirSync(folder)) {
      if (/^[0-9a-f]{64}$/.test(name)) Deno.removeSync(`${folder}/${name}`);
    }
    Deno.writeTextFileSync(stamp, packages.join("\n"));
  }
  return `${folder}/node_modules`;
}

export const MODULES = await install();

/** Bundles a module as a user's build would: for no runtime in particular, and with no shims. */
export async function bundle(entry, outfile) {
  const { exports } = JSON.parse(Deno.readTextFileSync(`${ROOT}deno.json`));
  const aliases = Object.entries(exports).filter(([name]) => name !== ".")
    .map(([name, path]) => `--alias:@seqs/bio${name.slice(1)}=${path}`);
  const args = [entry, "--bundle", "--format=esm", "--target=es2022", `--outfile=${outfile}`];
  const { code, stderr } = await run(`${MODULES}/.bin/esbuild`, [...args, ...aliases], {
    cwd: ROOT,
    env: { NODE_PATH: MODULES },
  });
  assert.equal(code, 0, stderr);
}
