import type { ReadFastxOptions } from "../fastx/read.ts";
import { encodingOf } from "../fastq/encoding.ts";
import { fastxGrammar } from "../fastx/grammar.ts";
import type { FastxRecord } from "../fastx/record.ts";
import { LF, startsWith } from "../internal/ascii.ts";
import { peek } from "../internal/byte_source.ts";
import { readRecords } from "../io/read_records.ts";
import type { Reader } from "../io/reader.ts";
import { SNIFF_SIZE, sniffFormat } from "../io/sniff_format.ts";
import { openSource, type Source } from "../io/source.ts";
import { BYTE_ORDER_MARK } from "../io/text_window.ts";
import type { SummarizeOptions } from "./summarize.ts";

/** Reads FASTA or FASTQ, or the reads of SAM, BAM or CRAM, in which case `onAlignments` is called. */
export function readReads(
  source: Source,
  options: SummarizeOptions & ReadFastxOptions,
  onAlignments?: () => void,
): Reader<FastxRecord> {
  return readRecords(fastxGrammar(options), openSource(source), options, async (input, name) => {
    const [head, bytes] = await peek(input, SNIFF_SIZE);
    const start = startsWith(head, BYTE_ORDER_MARK) ? BYTE_ORDER_MARK.length : 0;
    const end = head.includes(LF) ? head.indexOf(LF) : head.length;
    const format = sniffFormat(head.subarray(start, end))?.format;
    if (format !== "sam" && format !== "bam" && format !== "cram") return { bytes };
    if (encodingOf(options) !== "phred33") {
      const reason = "its qualities have one encoding only";
      throw new TypeError(`Cannot read ${format.toUpperCase()} as ${options.encoding}: ${reason}`);
    }
    onAlignments?.();
    const { asReads } = await import("../sam/as_reads.ts");
    return { bytes: asReads(bytes, { ...options, name }), isConverted: true };
  });
}
