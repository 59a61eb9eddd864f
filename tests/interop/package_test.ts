// Installs the package in each way that docs/installing.md gives, outside the checkout, and uses it.

import assert from "node:assert/strict";
import { cpSync, existsSync, readdirSync } from "node:fs";
import { dirname } from "node:path";
import { gunzipSync } from "node:zlib";
import { seqs as declaration } from "../../cli/_seqs.ts";
import { flatten, loadTree } from "../../cli/_subcommands.ts";
import { decode, ROOT, run, seqs, tempDir } from "../_support.ts";
import { assertFails, assertPrints } from "../cli/_workspace.ts";

const config = JSON.parse(Deno.readTextFileSync(`${ROOT}deno.json`));
const EXAMPLE = Deno.readTextFileSync(`${ROOT}README.md`).match(/^```ts\n([^]*?)^```/m)[1];
const STATS = ["stats", "-T", "examples/reads.fq.gz", "examples/genome.fa"];
const READS = gunzipSync(Deno.readFileSync(`${ROOT}examples/reads.fq.gz`));
const TSC = "../node_modules/.bin/tsc --strict --module nodenext --target es2022 --types node";

const env = {
  PATH: `${dirname(Deno.execPath())}:${Deno.env.get("PATH")}`,
  npm_config_audit: "false",
  npm_config_fund: "false",
  npm_config_prefer_offline: "true",
};
const shell = (cwd, line, options) =>
  run("bash", ["-eo", "pipefail", "-c", line], { cwd, env, ...options });

/** Runs a line that must succeed, and returns what it printed. */
async function succeed(cwd, line, options) {
  const { code, stdout, stderr } = await shell(cwd, line, options);
  assert.equal(code, 0, `${line}\n${stdout}${stderr}`);
  return stdout;
}

const filesIn = (folder) =>
  readdirSync(folder, { recursive: true }).filter((name) =>
    Deno.statSync(`${folder}/${name}`).isFile
  );
const isProduct = (path) =>
  !/^(\.|(bench|docs|examples|scripts|tests|internal\/assembly)\/)/.test(path) &&
  path.endsWith(".ts");

/** Makes a repository of the working tree, so that what is not yet committed is tested too. */
async function snapshot(to) {
  const names = (await succeed(ROOT, "git ls-files -co --exclude-standard")).trim().split("\n");
  const present = names.filter((name) => existsSync(ROOT + name));
  for (const name of present) cpSync(ROOT + name, `${to}/${name}`);
  const git = "git -c user.name=test -c user.email=test@example.com -c commit.gpgsign=false";
  await succeed(to, `git init -q; git add -A; ${git} commit -qm Snapshot`);
  return present;
}

/** Makes a user's project, with the README's example and a module that imports every export. */
async function project(path, dependency) {
  cpSync(`${ROOT}examples`, `${path}/examples`, { recursive: true });
  Deno.writeTextFileSync(`${path}/package.json`, '{ "type": "module" }');
  Deno.writeTextFileSync(`${path}/example.ts`, EXAMPLE);
  const names = Object.keys(config.exports).filter((name) => name !== "./cli");
  const imports = names.map((name, i) => `export * as m${i} from "@seqs/bio${name.slice(1)}";\n`);
  const misuse = `import { readFastq } from "@seqs/bio";
    // @ts-expect-error: this would pass if the types were missing.
    export const wrong = () => readFastq(1);`;
  Deno.writeTextFileSync(`${path}/all.ts`, imports.join("") + misuse);
  await succeed(path, `npm install ${dependency}`);
}

Deno.test("The package, installed outside the checkout", async (t) => {
  using dir = tempDir();
  const repository = dir.at("repository");
  const product = (await snapshot(repository)).filter(isProduct);
  const expected = {
    example: await succeed(ROOT, "deno run -A -", { stdin: EXAMPLE }),
    stats: (await seqs(STATS, { cwd: ROOT })).stdout,
  };
  assert.match(expected.example, /^SIM:[^]*\n0\.9\d+\n$/);
  assert.match(expected.stats, /reads.fq.gz\tFASTQ\tDNA\t500\t/);

  await t.step("JSR gets the source, the README and the licence, and nothing else", async () => {
    const listing = await succeed(repository, "deno publish --dry-run 2>&1");
    assert.doesNotMatch(listing, /^warning/im);
    const files = Array.from(listing.matchAll(/^ +file:.*\/repository\/(\S+)/gm), ([, at]) => at);
    assert.deepEqual(files.sort(), [...product, "LICENSE", "README.md", "deno.json"].sort());
  });

  const [fromDenoPack, fromNpmPack, fromGit] = ["deno-pack", "npm-pack", "git"].map(dir.at);
  await Promise.all([
    project(fromGit, `git+file://${repository}`),
    (async () => {
      await succeed(dir.path, "npm install --prefix . typescript@7.1.2 @types/node@20.19.0");
      await succeed(repository, `deno pack -o ${dir.at("library.tgz")}; npm pack`);
      await project(fromDenoPack, dir.at("library.tgz"));
      await project(fromNpmPack, `${repository}/seqs-bio-${config.version}.tgz`);
    })(),
  ]);

  for (
    const [origin, at, command] of [
      ["deno pack's tarball", fromDenoPack, "node_modules/@seqs/bio/cli/main.js"],
      ["npm pack's tarball", fromNpmPack, "node_modules/.bin/seqs"],
      ["a git URL", fromGit, "node_modules/.bin/seqs"],
    ]
  ) {
    await t.step(`From ${origin}, the README's example has types and runs`, async () => {
      await succeed(at, `${TSC} example.ts all.ts`);
      assertPrints(await shell(at, "node all.js; node example.js"), expected.example);
      const inDeno = "deno check -q example.ts all.ts; deno run --allow-read example.ts";
      assertPrints(await shell(at, inDeno), expected.example);
    });
    await t.step(`From ${origin}, seqs runs stats under Node and Deno`, async () => {
      for (const runtime of [command.endsWith(".js") ? "node" : "", "deno run -A"]) {
        assertPrints(await shell(at, `${runtime} ${command} ${STATS.join(" ")}`), expected.stats);
      }
    });
  }

  await t.step("npm gets every module compiled, what they import, and nothing else", () => {
    const installed = (at) => `${at}/node_modules/@seqs/bio`;
    const compiled = product.map((path) => `dist/${path.replace(/\.ts$/, ".js")}`);
    for (const at of [fromNpmPack, fromGit]) {
      assert.deepEqual(
        filesIn(installed(at)).filter((path) => !path.endsWith(".d.ts")).sort(),
        [...compiled, "LICENSE", "README.md", "package.json"].sort(),
      );
    }
    const [imported, declared] = [fromDenoPack, fromGit].map((at) =>
      Object.keys(JSON.parse(Deno.readTextFileSync(`${installed(at)}/package.json`)).dependencies)
    );
    const missing = imported.filter((name) => !declared.includes(name) && !/^@types/.test(name));
    assert.deepEqual(missing, []);
  });

  await t.step("deno task install gives seqs", async () => {
    await succeed(repository, `DENO_INSTALL_ROOT=${dir.at("deno")} deno task install`);
    const command = dir.at("deno/bin/seqs");
    assertPrints(await shell(fromGit, `${command} ${STATS.join(" ")}`), expected.stats);
    const needsNpm = `xz | ${command} decompress`;
    assertPrints(await shell(dir.path, needsNpm, { stdin: READS }), decode(READS));
  });

  await t.step("A Deno project that links the checkout runs the README's example", async () => {
    const at = dir.at("linked");
    cpSync(`${ROOT}examples`, `${at}/examples`, { recursive: true });
    const imports = { [config.name]: `jsr:${config.name}@^${config.version}` };
    Deno.writeTextFileSync(`${at}/deno.json`, JSON.stringify({ imports, links: [repository] }));
    Deno.writeTextFileSync(`${at}/example.ts`, EXAMPLE);
    assertPrints(await shell(at, "deno run -q --allow-read example.ts"), expected.example);
  });

  await t.step("npm install -g gives seqs", async () => {
    await succeed(repository, `npm install -g --prefix ${dir.at("npm")} ./*.tgz`);
    assertPrints(await shell(ROOT, `${dir.at("npm/bin/seqs")} ${STATS.join(" ")}`), expected.stats);
  });

  await underNode(t, `${fromGit}/node_modules/.bin`);
});

/** Drives the installed command, whose files, streams and signals are Node's. */
async function underNode(t, bin) {
  const step = (title, body) =>
    t.step(`Under Node, seqs ${title}`, async () => {
      using dir = tempDir();
      cpSync(`${ROOT}examples`, dir.at("examples"), { recursive: true });
      await body((line, options) => shell(dir.path, `PATH=${bin}:$PATH; ${line}`, options), dir);
    });

  for (const { command, path } of flatten(await loadTree({ command: declaration, path: [] }))) {
    if (command.commands) continue;
    await step(`${path.join(" ")} runs its first example`, async (sh) => {
      const { code, stderr } = await sh(command.examples[0].command);
      assert.equal(code, 0, stderr);
    });
  }

  await step("reads standard input, and writes gzip over an old file", async (sh, dir) => {
    const line = "echo old > out.fq.gz; chmod 600 out.fq.gz; seqs revcomp | seqs revcomp";
    assertPrints(await sh(`${line} -o out.fq.gz`, { stdin: READS }), "");
    assertPrints(await sh("gzip -dc out.fq.gz"), decode(READS));
    assert.equal(Deno.statSync(dir.at("out.fq.gz")).mode & 0o777, 0o600);
  });

  await step("loads each codec", async (sh) => {
    for (const tool of ["bgzip", "bzip2", "xz", "zstd"]) {
      assertPrints(await sh(`${tool} | seqs decompress`, { stdin: READS }), decode(READS));
    }
  });

  await step("ends quietly when its reader does", async (sh) => {
    const line = "seqs revcomp examples/reads.fq.gz{,,,,,,,} | head -c 4";
    assertPrints(await sh(line), "@SIM");
  });

  await step("words errors, and leaves no output", async (sh, dir) => {
    assertFails(await sh("seqs stats gone.fq"), 1, /gone\.fq.*no such file/i);
    assertFails(await sh("seqs stats --nonsense"), 2, /--nonsense/);
    assertFails(await sh("seqs revcomp examples/reads.fq.gz > /dev/full"), 1, /disk is full/);
    const stdin = "@a\nAC\n+\nII\n@b\nACGT\n+\nII\n";
    assertFails(await sh("seqs revcomp -o out.fq", { stdin }), 1, /line 8|:8/);
    assert.deepEqual(dir.names(), ["examples"]);
  });

  await step("stops at Ctrl-C while it waits for input, and leaves no output", async (_, dir) => {
    const options = { args: ["revcomp", "-o", "out.fq"], cwd: dir.path, stdin: "piped" };
    const child = new Deno.Command(`${bin}/seqs`, options).spawn();
    const writer = child.stdin.getWriter();
    while (dir.names().length === 1) await writer.write(READS);
    await new Promise((resolve) => setTimeout(resolve, 200));
    child.kill("SIGINT");
    // Ends the input of a command that ignored the signal, so that the test fails and does not hang.
    let hung = false;
    const timer = setTimeout(() => (hung = true) && writer.abort(), 10_000);
    const { code } = await child.status;
    clearTimeout(timer);
    await writer.abort().catch(() => {});
    assert.deepEqual({ code, hung, left: dir.names() }, {
      code: 130,
      hung: false,
      left: ["examples"],
    });
  });
}
