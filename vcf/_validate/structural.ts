/** What the INFO keys of structural variants must have to do with each other and with ALT. */

import { isReferenceBlock, type Site, structuralTypeOf } from "./alleles.ts";
import type { Info } from "./info.ts";
import type { MetaCheck } from "./meta.ts";

/** How many values these keys have for each ALT allele, from 4.4. */
const PER_ALLELE = Object.entries({ CIPOS: 2, CIEND: 2, CILEN: 2, CICN: 2, MEINFO: 4, METRANS: 4 });

const CLAIMS: Record<string, string[]> = {
  DEL: ["D", "J", "DJ"],
  DUP: ["D", "J", "DJ"],
  CNV: ["D", "."],
  INS: ["J", "DJ", "."],
  INV: ["J", "DJ", "."],
  BND: ["J", "."],
};

/** A key's values, unless it is absent, missing or already reported. */
function listOf(info: Info, key: string): string[] | undefined {
  const text = info.get(key);
  return text && text !== "." ? text.split(",") : undefined;
}

export function checkStructural(site: Site, info: Info, format: string[], meta: MetaCheck): void {
  const { notes, version } = meta;
  const { position, alts } = site;
  const end = Number(info.get("END") || NaN);
  if (end < position) notes.warn("end-before-position", `END is ${end}, before POS`);
  for (const key of ["CIPOS", "CIEND", ...version >= 4 ? ["CIRUC", "CIRB"] : []]) {
    if (listOf(info, key)?.some((bound, i) => i % 2 ? +bound < 0 : +bound > 0)) {
      notes.add(meta.since(4), "invalid-interval", `INFO ${key} has an interval without 0 in it`);
    }
  }
  if (version < 4 || !alts) return;
  for (const [key, each] of PER_ALLELE) checkCount(info, key, each * alts.length, meta);
  checkRepeats(alts, info, meta);
  const [lengths, claims] = [listOf(info, "SVLEN"), listOf(info, "SVCLAIM")];
  const isReported = (key: string): boolean => info.has(key) && info.get(key) === undefined;
  const copied = new Set<number>();
  let last = position + site.ref.length - 1;
  for (const [i, allele] of alts.entries()) {
    if (version === 4 && allele === "<*>" && !info.has("END")) {
      notes.error("missing-length", "ALT has <*>, and INFO has no END");
    }
    const type = structuralTypeOf(allele);
    if (!type) continue;
    if (!CLAIMS[type]!.includes(claims?.[i] || ".") && !isReported("SVCLAIM")) {
      const text = `A ${type} needs an SVCLAIM of ${CLAIMS[type]!.join(" or ")}`;
      notes.error("invalid-claim", text);
    }
    if (type === "BND") continue;
    const length = Math.abs(Number(lengths?.[i]));
    if (Number.isNaN(length) && !isReported("SVLEN")) {
      // Readers are told to work it out from END.
      const severity = info.has("END") && type !== "INS" ? "warning" : "error";
      notes.add(severity, "missing-length", `A symbolic ${type} needs an SVLEN`);
    }
    if (type !== "INS") last = Math.max(last, position + length);
    if (type !== "INS" && type !== "INV" && length >= 0) copied.add(length);
  }
  if (copied.size > 1 && format.includes("CN")) {
    notes.error(
      "length-mismatch",
      "FORMAT has CN, and the CNV, DEL and DUP alleles differ in SVLEN",
    );
  }
  // A reference block may reach further than the other alleles.
  const isWrongEnd = end < last || (end > last && !alts.some(isReferenceBlock));
  if (isWrongEnd && site.ref && end >= position) {
    notes.add(meta.since(5), "length-mismatch", `END is ${end}, but REF and SVLEN end at ${last}`);
  }
}

function checkCount(info: Info, key: string, expected: number, { notes }: MetaCheck): boolean {
  const found = listOf(info, key)?.length ?? expected;
  if (found !== expected) {
    notes.error("value-count", `INFO ${key} has a list of ${found}, expected ${expected}`);
  }
  return found === expected;
}

/** Tandem repeats: RN says how many repeat sequences each allele has, and the rest describe them. */
function checkRepeats(alts: string[], info: Info, meta: MetaCheck): void {
  if (info.has("RN") && info.get("RN") === undefined) return;
  const sum = (list: string[]): number => list.reduce((total, n) => total + (Number(n) || 0), 0);
  const fail = (text: string): void => meta.notes.error("invalid-repeat", text);
  const numbers = listOf(info, "RN");
  const total = numbers ? sum(numbers) : alts.filter((alt) => /^<CNV:TR[:>]/.test(alt)).length;
  if (!["RUS", "RUL", "RUC", "RB"].every((key) => checkCount(info, key, total, meta))) return;
  for (const key of ["RUC", "RB"]) {
    const [bounds, middles] = [listOf(info, `CI${key}`), listOf(info, key)];
    if (!checkCount(info, `CI${key}`, 2 * total, meta) || (info.has(key) && !info.get(key))) {
      continue;
    }
    if (bounds?.some((bound, i) => bound !== "." && (middles?.[i >> 1] ?? ".") === ".")) {
      fail(`CI${key} has an interval where ${key} has no value`);
    }
  }
  const [units, sizes, counts] = ["RUS", "RUL", "RUC"].map((key) => listOf(info, key));
  if (units?.some((unit) => !/^(?:\.|[ACGTURYSWKMBDHVN]*)$/i.test(unit))) {
    fail("RUS has something other than IUPAC codes");
  } else if (
    units?.some((unit, i) => /\w/.test(unit) && Math.abs(Number(sizes?.[i]) - unit.length) > 0)
  ) {
    fail("RUL is not the length of RUS");
  }
  if (!listOf(info, "RUB")) return;
  if (!counts || counts.some((count) => Number(count) % 1 > 0)) {
    fail("RUB needs whole numbers in RUC");
  } else checkCount(info, "RUB", sum(counts), meta);
}
