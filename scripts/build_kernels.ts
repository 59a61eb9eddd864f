// Compiles internal/assembly/ into internal/*.generated.ts. With --check, changes nothing and
// fails if one of those is out of date.

import asc from "npm:assemblyscript@0.28.20/asc";
import { OWN_DATA, PAGES } from "../internal/inflate_layout.ts";
import { FIRST_SLAB } from "../internal/slabs.ts";
import { writeGenerated } from "./_generated.ts";

/** Compiles a module whose memory has `pages` of 64 KiB, and whose own data ends below `limit`. */
async function build(
  name: string,
  entry: string,
  memory: { pages: number; base: number; limit: number },
): Promise<void> {
  let binary: Uint8Array | undefined;
  const { error, stderr } = await asc.main([
    `internal/assembly/${entry}`,
    ...["--outFile", "out.wasm", "--runtime", "stub", "--enable", "simd", "--noAssert", "-O3"],
    ...["--initialMemory", `${memory.pages}`, "--maximumMemory", `${memory.pages}`],
    ...["--memoryBase", `${memory.base}`, "--lowMemoryLimit", `${memory.limit}`],
    ...["--zeroFilledMemory", "--runPasses", "memory-packing"],
  ], {
    writeFile(_name: string, contents: Uint8Array | string): void {
      if (typeof contents !== "string") binary = contents;
    },
  });
  if (error || !binary) throw new Error(`Cannot compile ${entry}: ${error}\n${stderr}`);

  // Hex keeps the bytes aligned, so in a gzipped bundle it is a sixth smaller than base64.
  const hex = Array.from(binary, (byte) => byte.toString(16).padStart(2, "0")).join("");
  await writeGenerated(
    `internal/${name}.generated.ts`,
    "// Generated from internal/assembly/ by `deno task build:kernels`. Do not edit.\n" +
      `export const ${name.toUpperCase()}_HEX: string = "${hex}";\n`,
  );
}

// 16 MiB, or 62 slabs. Pages that are never touched cost nothing.
await build("kernels", "index.ts", { pages: 256, base: 0, limit: FIRST_SLAB });
await build("inflate", "inflate/index.ts", { pages: PAGES, base: OWN_DATA, limit: PAGES << 16 });
