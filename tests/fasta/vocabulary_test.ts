import * as module from "../../fasta/mod.ts";
import { testVocabulary } from "../fastq/_vocabulary.ts";
import { contig, letters } from "../fastq/_ways.ts";

testVocabulary("Fasta", module, (i) => {
  const sequence = letters(1 + i % 90, "ACGT", i);
  return [contig(`c${i}`, sequence, "5µm"), `>c${i} 5µm\n${sequence}\n`];
});
