// Decodes every record of a CRAM with @gmod/cram, and prints their number. It makes no text, and
// with no reference it makes no bases either.

import { CramFile } from "npm:@gmod/cram@8.7.0";

const path = Deno.args[0]!;
const file = new CramFile({ path, cacheSize: 1 });
const { size } = await Deno.stat(path);
let count = 0;
for (let at = 26; at < size;) {
  const container = file.getContainerAtPosition(at);
  const { landmarks, length, numRecords, _size } = await container.getHeader();
  for (const [i, start] of (numRecords > 0 ? landmarks : []).entries()) {
    const slice = container.getSlice(start, (landmarks[i + 1] ?? length) - start);
    count += (await slice.getAllRecords()).length;
  }
  at += _size + length;
}
console.log(count);
