// Adds what is new in the library and the command to the lists in tests/promises/. It never removes
// a line. With --check, changes nothing and fails if there is something to add.

import { commandSurface } from "./_command_surface.ts";
import { writeGenerated } from "./_generated.ts";
import { librarySurface } from "./_library_surface.ts";

const SURFACES = { library: librarySurface(), command: await commandSurface() };

for (const [name, offered] of Object.entries(SURFACES)) {
  const path = `tests/promises/${name}.txt`;
  const promised = (await Deno.readTextFile(path)).split("\n").filter(Boolean);
  await writeGenerated(path, `${[...new Set([...promised, ...offered])].sort().join("\n")}\n`);
}
