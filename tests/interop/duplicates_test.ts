import assert from "node:assert/strict";
import { workspace } from "../cli/_workspace.ts";

const DATA = "/usr/share/doc/seqkit-examples/tests";
const READS = `${DATA}/Illimina1.8.fq.gz`;

async function assertPasses(script, files) {
  using dir = workspace(files);
  const { code, stdout, stderr } = await dir.shell(`set -e\n${script}`);
  assert.equal(code, 0, stdout + stderr);
}

for (const file of [READS, `${DATA}/hairpin.fa.gz`]) {
  Deno.test(`seqs dedupe agrees with seqkit rmdup on ${file.split("/").at(-1)}`, () =>
    assertPasses(`
      (seqkit sample -p 0.3 ${file} | seqkit seq --lower-case; zcat ${file}) > in
      seqkit rmdup in -d repeats > kept; test -s repeats
      seqs dedupe in | cmp - kept
      seqs dedupe -v in | cmp - repeats
      seqs dedupe --by sequence in | cmp - <(seqkit rmdup -s -P in)
      seqs dedupe --by sequence -i in | cmp - <(seqkit rmdup -s -P -i in)`));
}

Deno.test("seqs dedupe keeps the pairs that awk keeps", () =>
  assertPasses(`
    for n in 1 2; do seqkit subseq -r 1:30 ${DATA}/reads_$n.fq.gz > $n.fq; done
    paste <(paste - - - - < 1.fq) <(paste - - - - < 2.fq) |
      awk -F '\\t' '!seen[$2, $6]++' | tr '\\t' '\\n' > kept
    test $(wc -l < kept) -lt $(cat 1.fq 2.fq | wc -l)
    seqs dedupe --by sequence -1 1.fq -2 2.fq | cmp - kept`));

Deno.test("seqs count agrees with sort and uniq", () =>
  assertPasses(`
    seqkit seq -s ${READS} | sort | uniq -c | awk '{ print $2 "\\t" $1 }' | sort > expected
    seqs count ${READS} | tail -n +2 | cut -f 1,2 > found
    sort found | cmp - expected
    cut -f 2 found | sort -c -n -r`));

const DIGEST = `
import gzip, hashlib, sys
from Bio.SeqIO.QualityIO import FastqGeneralIterator
total = 0
for title, sequence, quality in FastqGeneralIterator(gzip.open(sys.argv[1], "rt")):
    name, _, description = title.partition(" ")
    message = "".join(field + "\\n" for field in (name, description, sequence, quality))
    total += int(hashlib.sha256(message.encode()).hexdigest(), 16)
print(f"seqs1:record:{total % 2**256:064x}\\t-")
`;

Deno.test("seqs digest of shuffled reads is what Python makes of the definition", () =>
  assertPasses(
    `seqkit shuffle ${READS} | bgzip | seqs digest | cmp - <(/usr/bin/python3 digest.py ${READS})`,
    { "digest.py": DIGEST },
  ));
