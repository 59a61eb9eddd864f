// Prints the first reads of a FASTQ file, compressed or not, and their GC content.
//
//   deno run --allow-read main.ts [--count N] FILE

import { DecompressStream, FastqParseStream, summarize, writeFastq } from "@seqs/bio";
import { assert, assertEquals } from "@std/assert";
import { parseArgs } from "@std/cli/parse-args";
import { Buffer, writeAll } from "@std/io";
import { LimitedTransformStream } from "@std/streams";

const args = parseArgs(Deno.args, { string: ["count", "_"], default: { count: "10" } });
const count = Number(args.count);
assert(args._.length === 1 && Number.isInteger(count) && count > 0, "Usage: [--count N] FILE");

// The parsers are web streams, so those of @std/streams join the pipeline.
const file = await Deno.open(String(args._[0]));
const reads = await Array.fromAsync(
  file.readable
    .pipeThrough(new DecompressStream())
    .pipeThrough(new FastqParseStream())
    .pipeThrough(new LimitedTransformStream(count)),
);

// A Writer of @std/io is a destination, and a Reader is a source.
const buffer = new Buffer();
await writeFastq(buffer, reads);
await writeAll(Deno.stdout, buffer.bytes());
const summary = await summarize(buffer);

assertEquals(summary.records, reads.length);
console.error(`${summary.records} reads, ${(100 * summary.gc).toFixed(1)}% GC`);
