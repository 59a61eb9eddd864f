/** Whether `MM`, `ML` and `MN` fit each other and the bases (SAM optional fields, section 1.7). */

import { BASES, findTag } from "../bam_layout.ts";
import { SAM_FLAGS } from "../flags.ts";
import type { Alignment } from "./alignment.ts";
import type { Notes } from "../../io/notes.ts";
import type { SoundTags } from "./tags.ts";

export function checkModifications(record: Alignment, tags: SoundTags, notes: Notes): void {
  const fault = faultOf(record, tags);
  if (fault) notes.warn("modification-mismatch", fault);
}

function faultOf(record: Alignment, tags: SoundTags): string | undefined {
  const { baseCount } = record;
  const list = tags.get("MM") as string | undefined;
  if (list === undefined) {
    return findTag(record.bytes, record.at, "MM") < 0 ? "has ML, but no MM" : undefined;
  }
  const length = tags.get("MN") ?? baseCount;
  if (baseCount > 0 && length !== baseCount) {
    return `has ${baseCount} bases, but MN says that MM was made for ${length}`;
  }
  const counts = record.countBases();
  let calls = 0;
  for (const item of list.split(";").slice(0, -1)) {
    const [head, ...skips] = item.split(",");
    const codes = head!.slice(2).replace(/[.?]$/, "");
    calls += skips.length * (/^\d/.test(codes) ? 1 : codes.length);
    // MM counts the bases as they were read, and SEQ may be their reverse complement.
    const stored = record.flag & SAM_FLAGS.reverse ? "TGCAA" : "ACGTT";
    const base = stored["ACGTU".indexOf(item[0]!)];
    const has = base ? counts[BASES.indexOf(base)]! : baseCount;
    const needs = skips.reduce((sum, skip) => sum + Number(skip) + 1, 0);
    if (baseCount > 0 && needs > has) return `has ${has} of ${item[0]}, but MM counts ${needs}`;
  }
  const scores = (tags.get("ML") as Uint8Array | undefined)?.length ?? calls;
  if (scores !== calls) return `has ${scores} probabilities in ML, for ${calls} calls in MM`;
}
