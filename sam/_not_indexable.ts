import { ParseError } from "../internal/errors.ts";
import { sniffFormat } from "../io/sniff_format.ts";

/** Makes the error for data that is not BAM in BGZF blocks, given its first decompressed bytes. */
export function notIndexable(
  head: Uint8Array,
  compression: string | undefined,
  source: string | undefined,
): ParseError {
  const { format, looksLike = head.length === 0 ? "an empty file" : "" } = sniffFormat(head) ?? {};
  const advice = "Convert it with `seqs sam view FILE -o NEW.bam`";
  const position = { source, byteOffset: 0 };
  if (format === "bam") {
    const kind = compression === "none" ? "no compression" : compression;
    const reason = `Cannot seek in BAM with ${kind}: random access needs BGZF. ${advice}`;
    return new ParseError("not-bgzf", reason, position);
  }
  const reason = "Cannot index the alignments: expected BAM or CRAM" +
    (looksLike && `. It looks like ${looksLike}`) + (format === "sam" ? `. ${advice}` : "");
  return new ParseError("wrong-format", reason, position);
}
