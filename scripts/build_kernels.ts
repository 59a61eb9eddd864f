// Compiles internal/assembly/ into internal/*.generated.ts. With --check, changes nothing and
// fails if one of those is out of date.

import asc from "npm:assemblyscript@0.28.20/asc";
import { OWN_DATA, PAGES } from "../internal/inflate_layout.ts";
import { FIRST_SLAB } from "../internal/slabs.ts";
import { writeGenerated } from "./_generated.ts";

/** A memory of `pages` of 64 KiB, in which a module's own data lies from `base` to below `limit`. */
interface Memory {
  pages: number;
  base: number;
  limit: number;
  isImported?: boolean;
}

async function build(name: string, entry: string, memory: Memory): Promise<void> {
  let binary: Uint8Array | undefined;
  const { error, stderr } = await asc.main([
    `internal/assembly/${entry}`,
    ...["--outFile", "out.wasm", "--runtime", "stub", "--enable", "simd", "--noAssert", "-O3"],
    ...["--initialMemory", `${memory.pages}`, "--maximumMemory", `${memory.pages}`],
    ...["--memoryBase", `${memory.base}`, "--lowMemoryLimit", `${memory.limit}`],
    ...memory.isImported ? ["--importMemory"] : [],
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
const pages = 256;
const BASIC_END = 1024;
await build("basic", "basic.ts", { pages, base: 0, limit: BASIC_END });
await build("others", "others.ts", { pages, base: BASIC_END, limit: FIRST_SLAB, isImported: true });
await build("inflate", "inflate/index.ts", { pages: PAGES, base: OWN_DATA, limit: PAGES << 16 });
