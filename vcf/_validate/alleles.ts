/** REF and ALT: bases, symbolic alleles and breakends. */

import { quote } from "../../internal/errors.ts";
import type { MetaCheck } from "./meta.ts";
import { isContig, repeatOf, STRUCTURAL, SYMBOLIC_ID } from "./names.ts";

/** What the checks of one record share. */
export interface Site {
  /** 1-based, and NaN if POS is unreadable. */
  position: number;
  /** In upper case, and empty if REF is unreadable. */
  ref: string;
  /** Empty for ".", and undefined if ALT is unreadable, so that nothing is counted against it. */
  alts: string[] | undefined;
}

export const BASES = /^[ACGTN]+$/i;
const SINGLE_BREAKEND = /^(?:\.[ACGTN]+|[ACGTN]+\.)$/i;
/** Bases on one side of the mate's place. At a telomere they are ".". */
const BREAKEND = /^([ACGTN]*|\.)([[\]])([^[\]]+):\d+\2([ACGTN]*|\.)$/i;

export function isReferenceBlock(allele: string): boolean {
  return allele === "<*>" || allele === "<NON_REF>";
}

/** DEL, INS, DUP, INV or CNV for a symbolic allele, BND for a breakend, and otherwise nothing. */
export function structuralTypeOf(allele: string): string | undefined {
  if (allele[0] === "<") return STRUCTURAL.exec(allele.slice(1, -1))?.[0];
  return /[.[\]]/.test(allele) ? "BND" : undefined;
}

export function checkAlleles(position: number, ref: string, alt: string, meta: MetaCheck): Site {
  const { notes } = meta;
  const isBases = BASES.test(ref);
  if (!isBases) notes.error("invalid-ref", `REF is ${quote(ref)}, expected A, C, G, T and N`);
  const site: Site = { position, ref: isBases ? ref.toUpperCase() : "", alts: undefined };
  const alts = alt === "." ? [] : alt.split(",");
  if (!alts.every((allele) => checkAlt(allele, meta))) return site;
  site.alts = alts.map((allele) => BASES.test(allele) ? allele.toUpperCase() : allele);
  // Symbolic alleles that are spelt alike may differ in their length.
  const repeat = repeatOf([site.ref, ...site.alts.filter((allele) => allele[0] !== "<")]);
  if (repeat) notes.error("duplicate-allele", `REF and ALT have ${quote(repeat)} twice`);
  return site;
}

function checkAlt(allele: string, meta: MetaCheck): boolean {
  const { notes, version } = meta;
  if (BASES.test(allele) || SINGLE_BREAKEND.test(allele)) return true;
  if (allele === "*") {
    if (version < 2) notes.once("warning", "newer-feature", 'The allele "*" came with VCF 4.2');
    return true;
  }
  const id = allele.slice(1, -1);
  if (allele === `<${id}>` && SYMBOLIC_ID.test(id)) {
    if (id === "BND" && version >= 4) {
      notes.error("invalid-alt", "ALT is <BND>, expected a breakend such as G]chr2:100]");
    } else if (!isReferenceBlock(allele) && !meta.declares("ALT", id)) {
      notes.once("warning", "undeclared-allele", `ALT ${quote(allele)} is not in the header`, id);
    }
    return true;
  }
  // An insertion may be a whole contig of the assembly file: C<ctg1>.
  if (/^(?:[ACGTN]+<[^\s<>]+>|<[^\s<>]+>[ACGTN]+)$/i.test(allele)) return true;
  if (!/[[\]]/.test(allele)) {
    notes.error("invalid-alt", `ALT has ${quote(allele)}, expected bases, *, <ID> or a breakend`);
    return false;
  }
  const [, before, , contig, after] = BREAKEND.exec(allele) ?? [];
  if (!contig || !before === !after || !isContig(contig, version)) {
    const forms = "t[p[, t]p], ]p]t or [p[t, with bases for t and contig:position for p";
    notes.error("invalid-breakend", `ALT has ${quote(allele)}, expected ${forms}`);
    return false;
  }
  checkDeclared(contig, meta);
  return true;
}

/** Warns once of each contig that the header lacks, or just once if it has none. */
export function checkDeclared(contig: string, meta: MetaCheck): void {
  if (contig[0] === "<" || meta.declares("contig", contig)) return;
  const subject = meta.declares("contig") ? contig : "";
  const text = `Contig ${quote(contig)} is not in the header`;
  meta.notes.once("warning", "undeclared-contig", text, subject);
}
