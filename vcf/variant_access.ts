import type { Span } from "../region/spans.ts";
import type { LineBatch } from "./batch.ts";
import type { VcfHeader } from "./header.ts";

/** What `IndexedVcf` needs of a format and its index. */
export interface VariantAccess {
  readonly header: VcfHeader;
  /** The contigs that have records, in the file's order. */
  readonly contigs: readonly string[];
  /** Lends the records that overlap some sorted spans of one of those contigs, each once. */
  overlapping(contig: string, spans: readonly Span[]): AsyncIterable<LineBatch>;
  /** Counts the records of each of those contigs. */
  counts(): Promise<Map<string, number>>;
  close(): Promise<void>;
}
