// Posts 1 GB of gzipped reads to the edge function and reports the most memory that it held.
//
//   deno run -A bench/edge_memory.ts [ROUTE...]
//
// The figure is V8's heap, the array buffers outside it, and all of the kernels' WebAssembly memory,
// which V8 counts in neither. It is sampled at every chunk, garbage included. With
// `--v8-flags=--expose-gc` it is sampled after a collection every 16 MB, and so is what is in use.

import { handle } from "../examples/edge/handler.ts";
import { PAGES } from "../internal/inflate_layout.ts";
import { wasm } from "../internal/wasm.ts";
import { input } from "./inputs.ts";

const GZIPPED_BYTES = 1e9;
const READS_IN_FILE = 1e6;
const TARGET = 64e6;
/** The slabs, and an inflating kernel each for the stream and for its CRC-32. */
const WASM_BYTES = wasm!.memory.byteLength + 2 * (PAGES << 16);

const collect = (globalThis as { gc?: () => void }).gc;
const path = await input("short.fq.gz");
const copies = Math.ceil(GZIPPED_BYTES / (await Deno.stat(path)).size);

async function measure(route: string): Promise<boolean> {
  let [sent, peak, resident] = [0, 0, 0];
  function sample(): void {
    // Buffers are freed in the background, and the second collection waits for that.
    collect?.();
    collect?.();
    const { heapUsed, external, rss } = Deno.memoryUsage();
    peak = Math.max(peak, heapUsed + external + WASM_BYTES);
    resident = Math.max(resident, rss);
  }
  async function* upload(): AsyncGenerator<Uint8Array> {
    for (let copy = 0; copy < copies; copy++) {
      for await (const chunk of (await Deno.open(path)).readable) {
        sent += chunk.length;
        if (!collect || sent % 16e6 < chunk.length) sample();
        yield chunk;
      }
    }
  }
  const body = ReadableStream.from(upload());
  const request = new Request(`http://localhost${route}`, { method: "POST", body });
  const response = await handle(request, { MAX_BYTES: "Infinity" });
  if (!response.ok) throw new Error(`Cannot measure ${route}: ${await response.text()}`);
  const reads = route === "/stats"
    ? (await response.json()).records
    : await countLines(response) / 4;
  if (reads !== copies * READS_IN_FILE) {
    throw new Error(
      `Cannot measure ${route}: got ${reads} reads, expected ${copies * READS_IN_FILE}`,
    );
  }
  const mb = (bytes: number): string => `${(bytes / 1e6).toFixed(1)} MB`;
  console.log(
    `${route}: ${mb(sent)} of gzip, ${reads} reads, peak ${mb(peak)} of JavaScript and wasm ` +
      `memory ${collect ? "in use" : "with garbage"} (target ${mb(TARGET)}), ${
        mb(resident)
      } resident`,
  );
  return peak < TARGET;
}

async function countLines(response: Response): Promise<number> {
  let lines = 0;
  for await (const chunk of response.body!) {
    for (let at = -1; (at = chunk.indexOf(10, at + 1)) >= 0;) lines++;
  }
  return lines;
}

for (const route of Deno.args.length > 0 ? Deno.args : ["/stats", "/filter?minLength=1"]) {
  if (!await measure(route)) Deno.exitCode = 1;
}
