// Fills dist/ with the JavaScript and declarations that package.json points to. npm runs this
// before it packs the checkout or installs it from a git URL.

import { mkdirSync, rmSync } from "node:fs";
import manifest from "../package.json" with { type: "json" };

/** Runs a program, and shows what it printed only if it fails. */
async function run(program: string, args: string[]): Promise<void> {
  const { success, stderr } = await new Deno.Command(program, { args }).output();
  if (!success) throw new Error(`${program} ${args[0]}: ${new TextDecoder().decode(stderr)}`);
}

const TARBALL = "dist/package.tgz";

rmSync("dist", { recursive: true, force: true });
mkdirSync("dist");
// Source maps would triple the size, and name the folder that the build ran in.
await run(Deno.execPath(), ["pack", "--allow-dirty", "--no-source-maps", "-o", TARBALL]);
await run("tar", ["-xzf", TARBALL, "-C", "dist", "--strip-components=1"]);
for (const spare of [TARBALL, "dist/package.json", "dist/README.md", "dist/LICENSE"]) rmSync(spare);

const bin = manifest.bin.seqs;
Deno.writeTextFileSync(bin, `#!/usr/bin/env node\n${Deno.readTextFileSync(bin)}`, { mode: 0o755 });
