import { readFastq } from "../fastq/mod.ts";

let bases = 0;
for await (const read of readFastq(Deno.args[0]!)) bases += read.sequence.length;
console.log(bases);
