/** One reference sequence, as an `@SQ` line describes it (SAM specification, section 1.3). */
export interface Contig {
  /** `SN`: its primary name. */
  readonly name: string;
  /** `LN`: its number of bases. */
  readonly length: number;
  /** `AN`: other names that it goes by. */
  readonly aliases?: readonly string[];
  /** `M5`: the MD5 of its bases in upper case, as hexadecimal digits. */
  readonly md5?: string;
  /** `AS`: the assembly, such as `GRCh38`. */
  readonly assembly?: string;
  /** `SP`: the species. */
  readonly species?: string;
  /** `UR`: where its bases can be found. */
  readonly uri?: string;
  /** `DS`: free text. */
  readonly description?: string;
  /** `TP`: linear if not given. */
  readonly topology?: "linear" | "circular";
  /**
   * `AH`: the part of the primary assembly that it is an alternative to, as a 1-based region string
   * for {@linkcode parseRegion}, or `*` if that is not known.
   */
  readonly alternateLocus?: string;
  /** Any other tags of the line. */
  readonly tags?: Readonly<Record<string, string>>;
}

/**
 * Tells whether SAM and VCF allow a name for a reference sequence (SAM specification, section
 * 1.2.1): printable ASCII without commas, quotes, backslashes or brackets, and no `*` or `=` first.
 *
 * @example Usage
 * ```ts
 * import { isContigName } from "@seqs/bio/region";
 * import assert from "node:assert/strict";
 *
 * assert.equal(isContigName("HLA-A*01:01:01:01"), true);
 * assert.equal(isContigName("chr1(old)"), false);
 * ```
 */
export function isContigName(name: string): boolean {
  return /^(?![*=])[\w!#$%&*+./:;=?@^|~-]+$/.test(name);
}

/**
 * Tells whether two contigs describe the same sequence: they share a name or alias, have one
 * length, and have one MD5 if both have any.
 *
 * @example Usage
 * ```ts
 * import { isSameContig } from "@seqs/bio/region";
 * import assert from "node:assert/strict";
 *
 * const mt = { name: "MT", length: 16569, aliases: ["chrM"] };
 * assert.equal(isSameContig(mt, { name: "chrM", length: 16569 }), true);
 * assert.equal(isSameContig(mt, { name: "chrM", length: 16571 }), false);
 * ```
 */
export function isSameContig(a: Contig, b: Contig): boolean {
  if (a.length !== b.length) return false;
  if (a.md5 && b.md5 && a.md5.toLowerCase() !== b.md5.toLowerCase()) return false;
  const names = [a.name, ...a.aliases ?? []];
  return [b.name, ...b.aliases ?? []].some((name) => names.includes(name));
}
