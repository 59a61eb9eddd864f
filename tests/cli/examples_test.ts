import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { seqs as declaration } from "../../cli/_seqs.ts";
import { flatten, loadTree } from "../../cli/_subcommands.ts";
import { ROOT, seqs } from "../_support.ts";
import { assertPrints, workspace } from "./_workspace.ts";

for (const { command, path } of flatten(await loadTree({ command: declaration, path: ["seqs"] }))) {
  if (command.commands) continue;
  Deno.test(`${path.join(" ")} has examples, and each runs and writes something`, async () => {
    assert.ok(command.examples?.length > 0);
    for (const { command: line } of command.examples) {
      using dir = workspace();
      cpSync(`${ROOT}examples`, dir.at("examples"), { recursive: true });
      const { code, stdout, stderr } = await dir.shell(line);
      assert.equal(code, 0, `${line}\n${stderr}`);
      assert.doesNotMatch(stderr, /warning/, line);
      const made = dir.names().filter((name) => name !== "examples");
      const isFilled = (name) => Deno.statSync(dir.at(name)).size > 100;
      // An index lies beside its file, and may be a line or two.
      const count = (folder) => [...Deno.readDirSync(folder)].length;
      const indexed = count(dir.at("examples")) > count(`${ROOT}examples`);
      assert.ok(stdout || made.some(isFilled) || indexed, line);
    }
  });
}

Deno.test("seqs --version is the package's version, and needs no permission", async () => {
  const { version } = JSON.parse(Deno.readTextFileSync(`${ROOT}deno.json`));
  assertPrints(await seqs(["--version"], { permissions: [] }), `seqs ${version}\n`);
});
