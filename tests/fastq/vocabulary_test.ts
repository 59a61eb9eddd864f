import * as module from "../../fastq/mod.ts";
import { testVocabulary } from "./_vocabulary.ts";
import { letters, read } from "./_ways.ts";

testVocabulary("Fastq", module, (i) => {
  const [sequence, quality] = [letters(i % 50, "ACGT", i), letters(i % 50, "@+I#", i)];
  return [read(`r${i}`, sequence, quality, "5µm"), `@r${i} 5µm\n${sequence}\n+\n${quality}\n`];
});
