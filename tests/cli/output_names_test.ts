import assert from "node:assert/strict";
import { formatOfName, gzipIfCompressed, isFolderName } from "../../cli/_output_format.ts";

for (
  const [name, format, isFolder, extension] of [
    ["parts", undefined, true, ""],
    ["run.1", undefined, true, ""],
    ["{sample}", undefined, false, ""],
    ["x.FQ", "fastq", false, ""],
    ["x.fq.zst", "fastq", false, ".gz"],
    ["x.fna.bz2", "fasta", false, ".gz"],
    ["x.zst", undefined, false, ".gz"],
  ]
) {
  Deno.test(`The name ${name} tells its format, and whether it is a folder or compressed`, () => {
    const found = [formatOfName(name), isFolderName(name), gzipIfCompressed(name)];
    assert.deepEqual(found, [format, isFolder, extension]);
  });
}
