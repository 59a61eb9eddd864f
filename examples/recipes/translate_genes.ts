// Writes the protein of each coding transcript in GFF3 or GTF.
//
//   deno run -A translate_genes.ts ANNOTATION FASTA OUTPUT [GENETIC_CODE]

import { fetchTranscripts, IndexedFasta, writeFasta } from "@seqs/bio/fasta";
import { readGff, readGtf } from "@seqs/bio/region";
import { translate } from "@seqs/bio/sequence";

const [annotation, fastaPath, output, table = "1"] = Deno.args;
if (!annotation || !fastaPath || !output) {
  throw new Error("Expected ANNOTATION FASTA OUTPUT [GENETIC_CODE]");
}

await using genome = await IndexedFasta.open(fastaPath);
await using features = /\.gtf(\.\w+)?$/i.test(annotation)
  ? readGtf(annotation)
  : readGff(annotation);

async function* proteins() {
  // Each comes spliced, along its own strand, and from its first whole codon.
  for await (const { id, sequence } of fetchTranscripts(genome, features, { feature: "CDS" })) {
    const protein = translate(sequence, { table: Number(table) }).replace(/\*$/, "");
    if (protein.includes("*")) console.error(`${id} has a stop codon before its end`);
    yield { id, sequence: protein };
  }
}

if (await writeFasta(output, proteins(), { lineWidth: 60 }) === 0) {
  throw new Error(`${annotation} has no CDS`);
}
