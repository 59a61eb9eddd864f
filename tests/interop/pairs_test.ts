import assert from "node:assert/strict";
import { workspace } from "../cli/_workspace.ts";

const DATA = "/usr/share/doc/seqkit-examples/tests";

Deno.test("seqs pair repair finds the pairs and orphans that seqkit pair does", async () => {
  using dir = workspace();
  const { code, stderr } = await dir.shell(`set -e
    seqkit sample -p 0.8 -s 1 ${DATA}/reads_1.fq.gz > a.fq
    seqkit sample -p 0.8 -s 2 ${DATA}/reads_2.fq.gz | seqkit shuffle > b.fq
    seqkit pair -u -1 a.fq -2 b.fq
    seqs pair repair -1 a.fq -2 b.fq -o 1 -O 2 --orphans 3 --orphans2 4 --max-memory 200K
    same() { test -s $1; cmp <(paste - - - - < $1 | sort) <(paste - - - - < $2 | sort); }
    same 1 a.paired.fq; same 2 b.paired.fq; same 3 a.unpaired.fq; same 4 b.unpaired.fq
    seqs pair check 1 2`);
  assert.equal(code, 0, stderr);
});

Deno.test("seqs pair interleave and deinterleave agree with seqtk", async () => {
  using dir = workspace();
  const { code, stderr } = await dir.shell(`set -e
    seqtk mergepe ${DATA}/reads_[12].fq.gz > both.fq
    seqs pair interleave ${DATA}/reads_[12].fq.gz | cmp - both.fq
    seqs pair deinterleave both.fq -o 1 -O 2
    test -s 1; seqtk seq -1 both.fq | cmp - 1; seqtk seq -2 both.fq | cmp - 2`);
  assert.equal(code, 0, stderr);
});
