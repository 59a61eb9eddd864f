// Measures what one import adds to a page, minified and gzipped, and fails if it is over its limit.
//
//   deno task bench:size
//
// Code behind an `import()`, such as a codec, is fetched only when needed, so it is counted apart.

import { gzipSync } from "node:zlib";

const ROWS = [
  { name: "readFastq", from: "@seqs/bio/fastq", limit: 30_000 },
  { name: "readFastq", from: "@seqs/bio", limit: 30_000 },
  { name: "reverseComplement", from: "@seqs/bio/sequence", limit: 1_000 },
  { name: "reverseComplement", from: "@seqs/bio", limit: 1_000 },
];

/** Bundles a module that exports one name, and returns the text of each file that results. */
async function bundle(
  { name, from }: typeof ROWS[number],
  extraFlags: string[] = [],
): Promise<Map<string, string>> {
  const folder = await Deno.makeTempDir();
  try {
    const [entry, out] = [`${folder}/entry.ts`, `${folder}/out`];
    await Deno.writeTextFile(entry, `export { ${name} } from "${import.meta.resolve(from)}";`);
    const flags = "--config deno.json --platform browser --minify".split(" ");
    const args = ["bundle", ...flags, ...extraFlags, "--outdir", out, entry];
    const { success, stderr } = await new Deno.Command(Deno.execPath(), { args }).output();
    if (!success) throw new Error(`Cannot bundle ${name}: ${new TextDecoder().decode(stderr)}`);
    const names = Array.from(Deno.readDirSync(out), (file) => file.name);
    return new Map(names.map((file) => [file, Deno.readTextFileSync(`${out}/${file}`)]));
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}

/** Returns the files that the entry reaches through imports that match `pattern`. */
function reached(files: Map<string, string>, pattern: RegExp): Set<string> {
  const found = new Set(["entry.js"]);
  for (const file of found) {
    for (const [, next] of files.get(file)!.matchAll(pattern)) found.add(next!);
  }
  return found;
}

const STATIC_IMPORT = /(?:from|import)"\.\/([^"]+\.js)"/g;
const ANY_IMPORT = /(?:from|import\(?)"\.\/([^"]+\.js)"/g;

console.log("| Import | From | Bytes at start | Limit | Bytes on demand |");
console.log("| --- | --- | --: | --: | --: |");
for (const row of ROWS) {
  const { name, from, limit } = row;
  let files = await bundle(row, ["--code-splitting"]);
  // With nothing to load on demand, a page would have one file and no glue between files.
  if (reached(files, ANY_IMPORT).size === reached(files, STATIC_IMPORT).size) {
    files = await bundle(row);
  }
  const bytes = (pattern: RegExp): number =>
    [...reached(files, pattern)]
      .reduce((sum, file) => sum + gzipSync(files.get(file)!, { level: 9 }).length, 0);
  const atStart = bytes(STATIC_IMPORT);
  const cells = [`\`${name}\``, `\`${from}\``, atStart, limit, bytes(ANY_IMPORT) - atStart];
  console.log(`| ${cells.join(" | ")} |`);
  if (atStart >= limit) Deno.exitCode = 1;
}
