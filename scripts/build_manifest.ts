// Writes package.json from deno.json. It serves npm alone, and points into what build_npm.ts makes.

import config from "../deno.json" with { type: "json" };
import { writeGenerated } from "./_generated.ts";

const DENO_VERSION = "2.9.6";

const built = (source: string, extension: string): string =>
  source.replace(/^\.\/(.*)\.ts$/, `dist/$1${extension}`);

const exports = Object.entries(config.exports).map(([name, source]) => [
  name,
  { types: `./${built(source, ".d.ts")}`, default: `./${built(source, ".js")}` },
]);

const dependencies = Object.entries(config.imports).map(([name, specifier]) => {
  const [, npmName, version] = specifier.match(/^npm:(.+)@(\d[^/]*)$/) ?? [];
  if (npmName !== name) {
    throw new Error(`Cannot list ${name} for npm: found ${specifier}, expected npm:${name}@1.2.3`);
  }
  return [name, version];
});

const manifest = {
  name: config.name,
  version: config.version,
  description: "The standard library for sequencing data, and the seqs command",
  license: config.license,
  type: "module",
  // The first release with `process.getBuiltinModule`.
  engines: { node: "^20.16.0 || >=22.3.0" },
  // Not a development dependency, which Deno would download into every checkout.
  scripts: { prepare: `npx -y deno@${DENO_VERSION} task build:npm` },
  files: ["dist"],
  bin: { seqs: built(config.exports["./cli"], ".js") },
  // Lets a bundler drop every other module whose exports are not used.
  sideEffects: ["**/cli/main.*", "**/_worker.*"],
  exports: Object.fromEntries(exports),
  dependencies: Object.fromEntries(dependencies),
};

await writeGenerated("package.json", `${JSON.stringify(manifest, null, 2)}\n`);
