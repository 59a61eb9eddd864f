import { ParseError } from "../internal/errors.ts";
import { detectFormat } from "../io/detect_format.ts";

/** Enough of a file for a whole BGZF block. */
export const HEAD_SIZE = 64 * 1024;

/**
 * Tells BCF from VCF by a file's first bytes as stored, and refuses any other format. What cannot
 * be told passes for VCF, so that tabix explains it.
 */
export async function isBcf(head: Uint8Array, source: string | undefined): Promise<boolean> {
  const { format } = await detectFormat(head).catch((error) => {
    if (error instanceof ParseError) return { format: "unknown" };
    throw error;
  });
  if (["bcf", "vcf", "unknown", "empty"].includes(format)) return format === "bcf";
  const reason = `Cannot index the variants: got ${format.toUpperCase()}, expected VCF or BCF`;
  throw new ParseError("wrong-format", reason, { source, byteOffset: 0 });
}
