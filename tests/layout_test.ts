import assert from "node:assert/strict";
import { posix } from "node:path";
import { ROOT, run } from "./_support.ts";

/** A folder imports only from rows below its own. */
const ROWS = [
  ["cli"],
  ["stats"],
  ["fastx"],
  ["sam", "vcf"],
  ["fasta", "fastq"],
  ["region"],
  ["table"],
  ["io"],
  ["compress"],
  ["sequence"],
  ["internal"],
];
const NOT_PRODUCT = /^(\.|(bench|dist|docs|examples|node_modules|scripts|tests)$)|\.generated\.ts$/;

const folderOf = (path) => path.split("/")[0];
const rowOf = (path) => ROWS.findIndex((row) => row.includes(folderOf(path)));

function* sources(folder = "") {
  for (const { name, isDirectory } of Deno.readDirSync(ROOT + folder)) {
    if (NOT_PRODUCT.test(folder + name)) continue;
    if (isDirectory) yield* sources(`${folder}${name}/`);
    else if (name.endsWith(".ts")) yield folder + name;
  }
}

/** Each product file, with its code less the comments, and the files that it names. */
const FILES = Array.from(sources(), (path) => {
  const code = Deno.readTextFileSync(ROOT + path).replace(/^\s*(\/\*[^]*?\*\/|\/\/.*)/gm, "");
  const named = code.matchAll(/"(\.\.?\/[^"]+\.ts)"/g);
  return { path, code, imports: Array.from(named, ([, to]) => posix.join(path, "..", to)) };
});
const CROSSINGS = FILES.flatMap(({ path, imports }) =>
  imports.filter((to) => folderOf(to) !== folderOf(path)).map((to) => [path, to])
);

Deno.test("Every product file lies in a folder of the layout", () => {
  assert.deepEqual(FILES.map(({ path }) => path).filter((path) => rowOf(path) < 0), ["mod.ts"]);
});

Deno.test("A folder imports only from rows below its own", () => {
  assert.ok(CROSSINGS.some(([from, to]) => from === "fastx/read.ts" && to === "io/source.ts"));
  assert.deepEqual(CROSSINGS.filter(([from, to]) => rowOf(to) <= rowOf(from)), []);
});

Deno.test("A file whose name starts with _ is private to its folder", () => {
  assert.deepEqual(CROSSINGS.filter(([, to]) => to.includes("/_")), []);
});

Deno.test("Only internal/host.ts touches Deno or process", () => {
  const touching = FILES.filter(({ code }) =>
    /(?<![\w$])(Deno|process)(\??\.\w|\[)|(globalThis\)?\??\.|typeof )(Deno|process)\b/.test(code)
  );
  assert.deepEqual(touching.map(({ path }) => path), ["internal/host.ts"]);
});

Deno.test("No product file uses what Node 20 lacks", () => {
  const lacking =
    /^\s*(await )?using |(Map|Object)\.groupBy|Array\.fromAsync|Promise\.(withResolvers|try)|Iterator\.from|\.(keys|values|entries)\(\)\s*\.(?!next)\w/m;
  assert.deepEqual(FILES.filter(({ code }) => lacking.test(code)).map(({ path }) => path), []);
});

for (
  const [entry, unwanted] of [
    ["fasta/mod.ts", ["fastq", "fastx", "sam", "vcf", "stats", "cli"]],
    ["fastq/mod.ts", ["fasta", "fastx", "sam", "vcf", "stats", "cli"]],
    ["mod.ts", ["cli"]],
  ]
) {
  Deno.test(`${entry} loads nothing from ${unwanted.join(", ")}`, async () => {
    const { stdout } = await run(Deno.execPath(), ["info", "--json", entry], { cwd: ROOT });
    const loaded = JSON.parse(stdout).modules
      .filter(({ local }) => local?.startsWith(ROOT))
      .map(({ local }) => local.slice(ROOT.length));
    assert.ok(loaded.includes("io/reader.ts"));
    assert.deepEqual(loaded.filter((path) => unwanted.includes(folderOf(path))), []);
  });
}
