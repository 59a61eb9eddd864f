// What reading and writing FASTA and FASTQ need. A page that does only that loads no more.

export { formatFasta, formatFastq, isWholeFastq, measureFasta, measureFastq } from "./format";
export { joinLines, scanFastq } from "./scan";
export { keepMarked } from "./marks";
