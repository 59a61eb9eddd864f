/**
 * How an ALT differs from REF, once the bases that they share at both ends are set aside.
 *
 * - `snv`, `mnv`: one base, or several, for as many others.
 * - `insertion`, `deletion`: bases are only added, or only lost.
 * - `complex`: bases for another number of bases.
 * - `symbolic`: a name in angle brackets, such as `<DEL>`.
 * - `breakend`: a join to elsewhere, such as `G]17:198982]` or `G.`.
 * - `overlap`: `*`, which a deletion from an earlier position has removed.
 * - `reference`: no variant: REF again, or the `<*>` or `<NON_REF>` of gVCF.
 */
export type VariantKind =
  | "snv"
  | "mnv"
  | "insertion"
  | "deletion"
  | "complex"
  | "symbolic"
  | "breakend"
  | "overlap"
  | "reference";

export const VARIANT_KINDS = [
  "snv",
  "mnv",
  "insertion",
  "deletion",
  "complex",
  "symbolic",
  "breakend",
  "overlap",
  "reference",
] as const;

export function isReferenceBlock(alt: string): boolean {
  return alt === "<*>" || alt === "<NON_REF>" || alt === "<X>";
}

export function variantKind(ref: string, alt: string): VariantKind {
  if (alt === "*") return "overlap";
  if (alt === "." || isReferenceBlock(alt)) return "reference";
  if (alt.length > 1 && /[[\]]|^\.|\.$/.test(alt)) return "breakend";
  if (alt.includes("<")) return "symbolic";
  const isSame = (a: number, b: number): boolean =>
    (ref.charCodeAt(a) | 32) === (alt.charCodeAt(b) | 32);
  let [start, refEnd, altEnd] = [0, ref.length, alt.length];
  while (start < refEnd && start < altEnd && isSame(start, start)) start++;
  while (start < refEnd && start < altEnd && isSame(refEnd - 1, altEnd - 1)) refEnd--, altEnd--;
  if (refEnd === altEnd) {
    return refEnd === start ? "reference" : refEnd === start + 1 ? "snv" : "mnv";
  }
  return refEnd === start ? "insertion" : altEnd === start ? "deletion" : "complex";
}
