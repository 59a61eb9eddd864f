import { encodingOf } from "../fastq/encoding.ts";
import { fastxGrammar } from "../fastx/grammar.ts";
import type { FastxRecord } from "../fastx/record.ts";
import { peek } from "../internal/byte_source.ts";
import { readRecords } from "../io/read_records.ts";
import type { Reader } from "../io/reader.ts";
import { sniffFormat } from "../io/sniff_format.ts";
import { openSource, type Source } from "../io/source.ts";
import type { SummarizeOptions } from "./summarize.ts";

/** Reads FASTA or FASTQ, or the reads of a BAM file. `onBam` is called if it is one. */
export function readReads(
  source: Source,
  options: SummarizeOptions,
  onBam?: () => void,
): Reader<FastxRecord> {
  return readRecords(fastxGrammar(options), openSource(source), options, async (input, name) => {
    const [head, bytes] = await peek(input, 4);
    if (sniffFormat(head.subarray(0, 4))?.format !== "bam") return { bytes };
    if (encodingOf(options) !== "phred33") {
      throw new TypeError(`Cannot read BAM as ${options.encoding}: it holds scores, not letters`);
    }
    onBam?.();
    const { asReads } = await import("../sam/as_reads.ts");
    return { bytes: asReads(bytes, { ...options, name }), isConverted: true };
  });
}
