/**
 * SAM text with no `@SQ` line may name any contig (SAM specification, section 1.4). Records hold
 * contigs as numbers, so the names are numbered as they are met, in a list beside the header.
 *
 * @module
 */

import { ParseError, quote } from "../internal/errors.ts";
import { nameAt } from "../region/dictionary.ts";
import * as bam from "./bam_layout.ts";
import type { BamBatch } from "./batch.ts";
import type { SamHeader } from "./header.ts";

/** Names only ever join it, so a number keeps its meaning. */
export class UndeclaredContigs {
  readonly names: string[] = [];
  #indexes = new Map<string, number>();

  indexOf(name: string): number {
    if (!this.#indexes.has(name)) this.#indexes.set(name, this.names.push(name) - 1);
    return this.#indexes.get(name)!;
  }
}

/** The list of each header that was read from such text, or is an edited copy of one. */
export const undeclared: WeakMap<SamHeader, UndeclaredContigs> = /* @__PURE__ */ new WeakMap();

export function contigName(header: SamHeader, index: number): string | undefined {
  if (index < 0) return;
  const { dictionary } = header;
  return index < dictionary.size ? nameAt(dictionary, index) : undeclared.get(header)?.names[index];
}

/** Returns -1 for a contig that records under this header cannot have. */
export function contigIndex(header: SamHeader, name: string): number {
  return (undeclared.get(header) ?? header.dictionary).indexOf(name);
}

/** Refuses such a record, for an `action` that needs the contigs' order or lengths. */
export function checkDeclared({ header, bytes, offsets, length }: BamBatch, action: string): void {
  const names = undeclared.get(header)?.names;
  for (let i = 0; names?.length && i < length; i++) {
    const at = offsets[i]!;
    const name = names[bam.int32(bytes, at + bam.CONTIG)] ??
      names[bam.int32(bytes, at + bam.MATE_CONTIG)];
    if (name === undefined) continue;
    const recordId = bam.idOf(bytes, at);
    const reason = `Cannot ${action}: the record ${quote(recordId)} names ${quote(name)}, ` +
      "but there are no @SQ lines. Keep the header (`view -h`), or add one with `view -T FASTA`";
    throw new ParseError("unknown-contig", reason, { recordId });
  }
}
