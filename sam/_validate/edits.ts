/** Whether `MD`, `NM` and the CIGAR tell of one alignment (SAM optional fields, section 1.1). */

import { isDigit, isLetter } from "../../internal/ascii.ts";
import { quote } from "../../internal/errors.ts";
import { findTag } from "../bam_layout.ts";
import type { Alignment } from "./alignment.ts";
import type { Notes } from "../../io/notes.ts";
import type { SoundTags } from "./tags.ts";

export function checkEdits(record: Alignment, tags: SoundTags, notes: Notes): void {
  const md = tags.get("MD") as string | undefined;
  const stated = tags.get("NM") as number | undefined;
  const mismatches = md === undefined ? undefined : countMismatches(record, md);
  if (md !== undefined && mismatches === undefined) {
    notes.warn("md-mismatch", `has MD ${quote(md)}, which does not fit its CIGAR`);
  }
  if (stated === undefined) {
    if (findTag(record.bytes, record.at, "NM") >= 0) return;
    return notes.once("warning", "missing-nm", "is mapped, but has no NM tag");
  }
  const least = record.lengthOf("ID") + (mismatches ?? record.lengthOf("X"));
  if (stated === least) return;
  if (stated > least) {
    if (mismatches === undefined || record.baseCount === 0) return;
    // An ambiguous base is an edit even where MD has it as a match.
    const [same, a, c, , g, , , , t] = record.countBases();
    if (stated <= least + record.baseCount - same! - a! - c! - g! - t!) return;
  }
  const shown = mismatches === undefined ? "its CIGAR shows at least" : "its CIGAR and MD show";
  notes.warn("nm-mismatch", `has NM ${stated}, but ${shown} ${least}`);
}

/** Walks a well-formed MD along the CIGAR. Returns nothing if they part. */
function countMismatches(record: Alignment, md: string): number | undefined {
  let [at, matches, mismatches, isDeleting] = [0, 0, 0, false];
  /** Takes the numbers and marks before the next letter, unless matches are left over. */
  const advance = (): void => {
    if (matches > 0 || !isDigit(md.charCodeAt(at))) return;
    while (isDigit(md.charCodeAt(at))) {
      matches = matches * 10 + md.charCodeAt(at++) - 0x30;
    }
    isDeleting = md[at] === "^";
    if (isDeleting) at++;
  };
  for (let i = 0; i < record.cigarCount; i++) {
    const letter = record.operation(i);
    if (!"M=XD".includes(letter)) continue;
    for (let left = record.operationLength(i); left > 0;) {
      advance();
      if (matches > 0) {
        if (letter === "D") return;
        const taken = Math.min(matches, left);
        matches -= taken;
        left -= taken;
      } else {
        if (isDeleting !== (letter === "D") || !isLetter(md.charCodeAt(at++) || 0)) return;
        if (!isDeleting) mismatches++;
        left--;
      }
    }
  }
  advance();
  return at === md.length && matches === 0 ? mismatches : undefined;
}
