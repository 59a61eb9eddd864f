// Decodes every record of a CRAM with @gmod/cram, and prints their number. It makes no text. Given
// the reference as well, it also works out the bases of each read, which it otherwise leaves undone.

import { CramFile } from "npm:@gmod/cram@8.7.0";

const [path, reference] = Deno.args as [string, string?];
const contigs = (reference ? await Deno.readTextFile(reference) : "").split(">").slice(1)
  .map((record) => record.slice(record.indexOf("\n")).replaceAll("\n", ""));
const seqFetch = (id: number, start: number, end: number): Promise<string> =>
  Promise.resolve(contigs[id]!.slice(start - 1, end));
const file = new CramFile({ path, cacheSize: 1, ...reference && { seqFetch } });
const { size } = await Deno.stat(path);
let count = 0;
for (let at = 26; at < size;) {
  const container = file.getContainerAtPosition(at);
  const { landmarks, length, numRecords, _size } = await container.getHeader();
  for (const [i, start] of (numRecords > 0 ? landmarks : []).entries()) {
    const slice = container.getSlice(start, (landmarks[i + 1] ?? length) - start);
    for (const record of await slice.getAllRecords()) {
      if (reference) record.getReadBases();
      count++;
    }
  }
  at += _size + length;
}
console.log(count);
