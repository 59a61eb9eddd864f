// Measures the memory that `validateFastq` needs to find repeated IDs, in both of its modes, on more
// reads than a `Map` can hold. Usage: deno run -A bench/repeat_check.ts [READS]
//
// Each run is a process of its own. The check's cost is its peak resident memory less that of a run
// which only counts. The reads are made as they are served, over loopback, so no disk is needed.

import { validateFastq, type ValidateFastqOptions } from "../fastq/mod.ts";
import { shell } from "./_shell.ts";

const ID_LENGTH = 21;
const RECORD = `@${"r".padEnd(ID_LENGTH, "0")}\nACGTACGTAC\n+\n5555555555\n`;
const CHUNK_READS = 20_000;

const MODES: Record<string, ValidateFastqOptions> = {
  "count only": { countOnly: true },
  "one pass": {},
  "low memory": { lowMemory: true },
};

/** Yields numbered reads. The last but one repeats the first, and the last the one before that. */
function* chunks(reads: number): Generator<Uint8Array> {
  const template = new TextEncoder().encode(RECORD.repeat(CHUNK_READS));
  for (let from = 0; from < reads; from += CHUNK_READS) {
    const count = Math.min(CHUNK_READS, reads - from);
    const bytes = template.slice(0, count * RECORD.length);
    for (let i = 0; i < count; i++) {
      let number = from + i === reads - 2 ? 0 : from + i === reads - 1 ? reads - 3 : from + i;
      for (let at = i * RECORD.length + ID_LENGTH; number > 0; number = Math.floor(number / 10)) {
        bytes[at--] = 0x30 + number % 10;
      }
    }
    yield bytes;
  }
}

/** Validates in one mode, checks the findings, and prints the peak memory in bytes. */
async function measure(reads: number, mode: string, url: string): Promise<void> {
  const { records, errors, findings } = await validateFastq(new URL(url), MODES[mode]);
  const lineOf = (read: number): number => 4 * read + 1;
  const repeats = mode === "count only" ? [] : [[0, reads - 2], [reads - 3, reads - 1]];
  const expected = repeats.map((both) => `lines ${both.map(lineOf).join(" and ")}`);
  const found = expected.every((lines, i) => findings[i]?.message.includes(lines));
  if (records !== reads || errors !== expected.length || !found) {
    throw new Error(`Wrong result for ${mode}: ${JSON.stringify({ records, findings })}`);
  }
  console.log(process.resourceUsage().maxRSS * 1024);
}

async function compare(reads: number): Promise<void> {
  const server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    () => new Response(ReadableStream.from(chunks(reads))),
  );
  const peakOf = async (mode: string): Promise<number> => {
    const words = [import.meta.filename, reads, mode, `http://127.0.0.1:${server.addr.port}/`];
    return Number(await shell(`'${Deno.execPath()}' run -A '${words.join("' '")}'`));
  };
  try {
    const base = await peakOf("count only");
    console.log(`${reads} reads, IDs of ${ID_LENGTH} bytes, ${base >> 20} MiB to only count them`);
    for (const [mode, ids, most] of [["one pass", ID_LENGTH, 40], ["low memory", 0, 16]] as const) {
      const bytes = (await peakOf(mode) - base) / reads - ids;
      const figure = `${bytes.toFixed(1)} bytes a read ${ids ? "beyond the IDs" : "in all"}`;
      console.log(`${mode}: both repeats found, ${figure} (at most ${most})`);
      if (bytes > most) Deno.exitCode = 1;
    }
  } finally {
    await server.shutdown();
  }
}

const [reads = 2 ** 24 + 2 ** 20, mode, url] = Deno.args;
await (mode ? measure(Number(reads), mode, url!) : compare(Number(reads)));
