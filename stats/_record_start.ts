import { AT_SIGN, GREATER_THAN, isLetter, LF, PLUS_SIGN } from "../internal/ascii.ts";

/**
 * Finds a place in the middle of a file from which it can be parsed, or returns -1. The answer is
 * a good guess; the proof is that the text before it then parses to its very end.
 */
export function findStart(bytes: Uint8Array, format: "fasta" | "fastq"): number {
  const lineAfter = (at: number): number => at && bytes.indexOf(LF, at) + 1;
  for (let at = bytes.indexOf(LF) + 1; at > 0 && at < bytes.length; at = lineAfter(at)) {
    // FASTA can be entered at any line, so that one chromosome is work for many threads.
    if (format === "fasta" && (bytes[at] === GREATER_THAN || isLetter(bytes[at]!))) return at;
    if (format === "fasta" || bytes[at] !== AT_SIGN) continue;
    // Two lines below a quality line that starts with `@` stand bases, never a `+`.
    const bases = lineAfter(at);
    const plus = lineAfter(bases);
    const quality = lineAfter(plus);
    const next = lineAfter(quality);
    if (
      next && bytes[plus] === PLUS_SIGN && bytes[next] === AT_SIGN &&
      next - quality === plus - bases
    ) {
      return at;
    }
  }
  return -1;
}
