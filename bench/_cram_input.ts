// The aligned input as CRAM, with its reference beside it in `PATH.fa`.

import { parseFasta, writeFasta } from "../fasta/mod.ts";
import { readSam } from "../sam/mod.ts";
import { shell } from "./_shell.ts";

/** The transcripts that the reads were aligned to are not packaged, so their consensus stands in. */
export async function alignedCram(path: string, bam: string): Promise<void> {
  const consensus = await shell(
    "samtools consensus -a -m simple -c 0 --show-del yes --show-ins no " +
      "/usr/share/doc/seqkit-examples/pcs109_5k.sam.gz",
  );
  const bases = new Map(parseFasta(consensus.replaceAll("*", "N")).map((r) => [r.id, r.sequence]));
  await using reader = readSam(bam);
  const contigs = (await reader.header()).dictionary.contigs.map(({ name, length }) => ({
    id: name,
    sequence: (bases.get(name.replace(/\.\d+$/, "")) ?? "").padEnd(length, "N").slice(0, length),
  }));
  await writeFasta(`${path}.fa`, contigs);
  await shell(
    `samtools faidx ${path}.fa && samtools view --no-PG -@2 -C -T ${path}.fa -o ${path}.part ${bam}` +
      ` && mv ${path}.part ${path}`,
  );
}
