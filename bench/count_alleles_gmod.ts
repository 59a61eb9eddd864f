// The work of count_alleles.ts with @gmod/vcf, by its fastest way, which makes no object for a sample.

import VcfParser from "npm:@gmod/vcf@7.2.0";
import { createReadStream } from "node:fs";
import { createGunzip } from "node:zlib";

const counts = new Float64Array(3);

/** The cohort's alleles have one digit. */
function add(line: string, start: number, end: number): void {
  for (let at = start; at < end; at += 2) {
    const code = line.charCodeAt(at);
    counts[code === 0x30 ? 0 : code === 0x2e ? 2 : 1]!++;
  }
}

const decoder = new TextDecoder();
let [header, rest] = ["", ""];
let parser: VcfParser | undefined;
for await (
  const chunk of createReadStream(Deno.args[0]!).pipe(createGunzip({ chunkSize: 1 << 18 }))
) {
  const lines = (rest + decoder.decode(chunk, { stream: true })).split("\n");
  rest = lines.pop()!;
  for (const line of lines) {
    if (line[0] === "#") header += `${line}\n`;
    else (parser ??= new VcfParser({ header })).parseLine(line).processGenotypes(add);
  }
}
console.log(counts.join(" "));
