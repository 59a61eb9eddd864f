// Every line of library.txt and command.txt is a promise. CONTRIBUTING.md says how they grow.

import assert from "node:assert/strict";
import { commandSurface } from "../../scripts/_command_surface.ts";
import { librarySurface } from "../../scripts/_library_surface.ts";

for (const [name, surface] of [["library", librarySurface], ["command", commandSurface]]) {
  Deno.test(`Nothing that the ${name} has promised is gone or changed`, async () => {
    const text = await Deno.readTextFile(new URL(`${name}.txt`, import.meta.url));
    const offered = new Set(await surface());
    assert.deepEqual(text.trimEnd().split("\n").filter((line) => !offered.has(line)), []);
  });
}
