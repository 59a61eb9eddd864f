// `deno test --doc` runs the TypeScript in the docs. This runs their shell, and follows their links.

import assert from "node:assert/strict";
import { cpSync, existsSync, readdirSync } from "node:fs";
import { posix } from "node:path";
import { ROOT } from "./_support.ts";
import { workspace } from "./cli/_workspace.ts";

const MANUAL = Array.from(Deno.readDirSync(`${ROOT}docs`), ({ name }) => `docs/${name}`)
  .filter((page) => page.endsWith(".md")).sort();
const PAGES = ["README.md", "CONTRIBUTING.md", ...MANUAL];
const textOf = (page) => Deno.readTextFileSync(ROOT + page);
const linksOf = (page) =>
  Array.from(
    textOf(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g),
    ([, to]) => posix.join(page, "..", to),
  );

// The reference's examples are the commands' own, which tests/cli/examples_test.ts runs.
for (const page of ["README.md", ...MANUAL].filter((page) => page !== "docs/cli.md")) {
  const blocks = Array.from(textOf(page).matchAll(/^```sh\n([^]*?)^```/gm), ([, block]) => block);
  if (blocks.length === 0) continue;
  Deno.test(`The shell examples of ${page} run, in order`, async () => {
    using dir = workspace();
    cpSync(`${ROOT}examples`, dir.at("examples"), { recursive: true });
    const { code, stderr } = await dir.shell(`set -e\n${blocks.join("")}`);
    assert.equal(code, 0, stderr);
  });
}

Deno.test("Every link in the docs leads to a file", () => {
  const links = PAGES.flatMap(linksOf);
  assert.ok(links.includes("docs/formats.md"));
  assert.deepEqual(links.filter((path) => !existsSync(ROOT + path)), []);
});

Deno.test("Every link to a section leads to a heading", () => {
  const anchorsOf = (page) =>
    Array.from(
      textOf(page).replace(/^```[^]*?^```/gm, "").matchAll(/^#+ (.*)/gm),
      ([, title]) => title.toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-"),
    );
  const links = PAGES.flatMap((page) =>
    Array.from(
      textOf(page).matchAll(/\]\((?!https?:)([^)#]*)#([^)]+)/g),
      ([, to, anchor]) => ({ page, to: to ? posix.join(page, "..", to) : page, anchor }),
    )
  );
  assert.ok(links.some(({ anchor }) => anchor === "deno-permissions"));
  assert.deepEqual(links.filter(({ to, anchor }) => !anchorsOf(to).includes(anchor)), []);
});

Deno.test("The README links every page of the manual", () => {
  const linked = linksOf("README.md");
  assert.deepEqual(MANUAL.filter((page) => !linked.includes(page)), []);
});

Deno.test("Every code that a ParseError is made with is in the manual", () => {
  const manual = MANUAL.map(textOf).join("");
  const folders = "compress fasta fastq fastx io region sam stats table vcf".split(" ");
  const codes = folders.flatMap((folder) =>
    readdirSync(ROOT + folder, { recursive: true }).filter((name) => name.endsWith(".ts"))
      .flatMap((name) => [
        ...textOf(`${folder}/${name}`).matchAll(
          /(?:ParseError|[.#]error)\(\s*(?:\w+, )?"([a-z\d-]+)"/g,
        ),
      ])
  ).map(([, code]) => code);
  assert.ok(codes.includes("not-shardable"));
  assert.deepEqual([...new Set(codes)].filter((code) => !manual.includes(`\`${code}\``)), []);
});
