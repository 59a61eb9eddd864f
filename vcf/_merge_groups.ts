/** Which records of one position become one. */

import { changesOf, lineOfRecord } from "./_alleles.ts";
import type { MergeVcfOptions } from "./merge.ts";
import type { VcfRecord } from "./record.ts";

/** At most one record of each input, at that input's index. */
export type Group = (VcfRecord | undefined)[];

/** In the order in which their records are written. */
const FAMILIES = ["snps", "indels", "other", "reference"] as const;

interface Candidate {
  members: Group;
  changes: Set<string>;
  family: typeof FAMILIES[number];
  /** Only records of one extent can share an END. It is empty if REF says it all. */
  extent: string;
  id: string;
}

function candidateOf(record: VcfRecord, input: number, inputs: number): Candidate {
  const { kinds, end } = record;
  const has = (...wanted: string[]): boolean => kinds.some((kind) => wanted.includes(kind));
  const isStructural = has("symbolic", "breakend");
  const family = isStructural
    ? "other"
    : has("snv", "mnv")
    ? "snps"
    : has("insertion", "deletion", "complex")
    ? "indels"
    : has("overlap")
    ? "other"
    : "reference";
  const extent = isStructural || end > record.start + record.ref.length
    ? `${end} ${record.ref.length} ${lineOfRecord(record).info("SVLEN")?.replaceAll("-", "")}`
    : "";
  const members: Group = new Array(inputs).fill(undefined);
  members[input] = record;
  const changes = new Set(changesOf(record).filter((_, i) => kinds[i] !== "reference"));
  return { members, changes, family, extent, id: record.ids.join(";") };
}

/** The closest matches are made first, so that a looser one takes no record's true partner. */
export function groupsOf(
  site: readonly VcfRecord[][],
  mode: NonNullable<MergeVcfOptions["merge"]>,
): Group[] {
  if (site.reduce((sum, records) => sum + records.length, 0) === 1) {
    return [site.map((records) => records[0])];
  }
  type Rule = (a: Candidate, b: Candidate) => boolean;
  const isWithin: Rule = (a, b) => [...a.changes].every((change) => b.changes.has(change));
  const mayGrow: Rule = (a, b) =>
    mode === "all" || (a.family === b.family && (mode === "both" || mode === a.family));
  const isSame: Rule = (a, b) => isWithin(a, b) && isWithin(b, a);
  const rules: Rule[] = mode === "id"
    ? [(a, b) => a.id === b.id && isSame(a, b), (a, b) => a.id === b.id && a.id !== ""]
    : [
      isSame,
      (a, b) => a.changes.size > 0 && b.changes.size > 0 && (isWithin(a, b) || isWithin(b, a)),
      (a, b) =>
        (mode === "both" || mayGrow(a, b)) &&
        [...a.changes].some((c) => c !== "*" && b.changes.has(c)),
      mayGrow,
      (a, b) => a.changes.size === 0 || b.changes.size === 0,
    ];
  let groups = site.flatMap((records, i) => records.map((r) => candidateOf(r, i, site.length)));
  for (const rule of rules) {
    const kept: Candidate[] = [];
    for (const b of groups) {
      const a = kept.find((a) =>
        a.extent === b.extent && rule(a, b) && !b.members.some((one, i) => one && a.members[i])
      );
      if (!a) kept.push(b);
      else {
        b.members.forEach((record, i) => a.members[i] ??= record);
        for (const change of b.changes) a.changes.add(change);
        if (FAMILIES.indexOf(b.family) < FAMILIES.indexOf(a.family)) a.family = b.family;
      }
    }
    groups = kept.sort((a, b) => FAMILIES.indexOf(a.family) - FAMILIES.indexOf(b.family));
  }
  return groups.map(({ members }) => members);
}
