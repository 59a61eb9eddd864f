// Compiles internal/assembly/ into internal/kernels.generated.ts. With --check, changes nothing
// and fails if that file is out of date.

import asc from "npm:assemblyscript@0.28.20/asc";
import { FIRST_SLAB } from "../internal/slabs.ts";
import { writeGenerated } from "./_generated.ts";

/** 16 MiB, or 62 slabs. Pages that are never touched cost nothing. */
const PAGES = "256";

let binary: Uint8Array | undefined;
const { error, stderr } = await asc.main([
  "internal/assembly/index.ts",
  ...["--outFile", "kernels.wasm", "--runtime", "stub", "--enable", "simd", "--noAssert", "-O3"],
  ...["--initialMemory", PAGES, "--maximumMemory", PAGES, "--lowMemoryLimit", `${FIRST_SLAB}`],
  ...["--zeroFilledMemory", "--runPasses", "memory-packing"],
], {
  writeFile(_name: string, contents: Uint8Array | string): void {
    if (typeof contents !== "string") binary = contents;
  },
});
if (error || !binary) throw new Error(`Cannot compile the kernels: ${error}\n${stderr}`);

// Hex keeps the bytes aligned, so in a gzipped bundle it is a sixth smaller than base64.
const hex = Array.from(binary, (byte) => byte.toString(16).padStart(2, "0")).join("");
await writeGenerated(
  "internal/kernels.generated.ts",
  "// Generated from internal/assembly/ by `deno task build:kernels`. Do not edit.\n" +
    `export const KERNELS_HEX: string = "${hex}";\n`,
);
