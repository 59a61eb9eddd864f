/** The alleles of different records at one position, and the values that go with them. */

import { spreadLocal } from "./_local_alleles.ts";
import type { VcfHeader } from "./header.ts";
import { variantKind } from "./kind.ts";
import { FORMAT, INFO, Line } from "./line.ts";
import type { VcfRecord } from "./record.ts";
import { RESERVED_FORMAT, RESERVED_INFO } from "./reserved.ts";
import { fieldOf, type Section } from "./values.ts";

export type PerAllele = "A" | "R" | "G";

const isBases = (allele: string): boolean => /^[a-z]+$/i.test(allele);

export function lineOfRecord({ bytes }: VcfRecord): Line {
  return new Line().moveTo(bytes, 0, bytes.length);
}

/** Returns the text of each key of INFO. That of a flag is `undefined`. */
export function infoTexts(line: Line): Map<string, string | undefined> {
  const texts = new Map<string, string | undefined>();
  for (const entry of line.list(INFO, ";")) {
    const key = entry.split("=", 1)[0]!;
    if (key === "" || texts.has(key)) continue;
    texts.set(key, key === entry ? undefined : entry.slice(key.length + 1));
  }
  return texts;
}

export function joinInfo(texts: Map<string, string | undefined>): string {
  return Array.from(texts, ([key, text]) => text === undefined ? key : `${key}=${text}`)
    .join(";") || ".";
}

/** Returns the text of the columns from CHROM to INFO. */
export function siteColumns(line: Line): string[] {
  return Array.from({ length: FORMAT }, (_, column) => line.text(column));
}

/** Returns an ALT as it is written under a REF that is longer by `rest`. */
export function extended(alt: string, rest: string): string {
  return rest !== "" && isBases(alt) ? alt + rest : alt;
}

/**
 * Returns for each ALT a text that is the same in any record at that position with that change:
 * `AT>A` is `ATT>AT`, and one `<DEL>` is another only if it is as long.
 */
export function changesOf(record: VcfRecord): string[] {
  const ref = record.ref.toUpperCase();
  return record.alts.map((alt, i) => {
    if (!isBases(alt)) {
      if (variantKind(ref, alt) !== "symbolic") return alt;
      const lengths = lineOfRecord(record).info("SVLEN")?.split(",") ?? [];
      const isInsertion = alt.startsWith("<INS");
      return `${alt}${isInsertion ? lengths[i] ?? lengths[0] : record.end}`;
    }
    const bases = alt.toUpperCase();
    let [a, b] = [ref.length, bases.length];
    while (a > 1 && b > 1 && ref[a - 1] === bases[b - 1]) a--, b--;
    return `${ref.slice(0, a)}>${bases.slice(0, b)}`;
  });
}

/** Tells whether a key has a value for each allele or genotype. */
export function perAllele(header: VcfHeader, section: Section, key: string): PerAllele | undefined {
  let number = fieldOf(header, section, key)?.number;
  // Old files had no `R` to declare AD with.
  if (number === ".") {
    number = (section === "INFO" ? RESERVED_INFO : RESERVED_FORMAT).get(key)?.number;
  }
  return number === "A" || number === "R" || number === "G" ? number : undefined;
}

/** Takes what is written for the alleles of one record to those of another. */
export class Renumbering {
  /** The new number of each old ALT. */
  readonly alts: readonly number[];
  readonly isIdentity: boolean;
  #alleles: number;
  #orders = new Map<number, readonly unknown[] | undefined>();

  /** `alleles` is how many the other record has, with REF. */
  constructor(alts: readonly number[], alleles: number) {
    this.alts = alts;
    this.#alleles = alleles;
    this.isIdentity = alleles === alts.length + 1 && alts.every((alt, i) => alt === i + 1);
  }

  /** Renumbers the text of `GT` or `LAA`, unless it has an allele that the record lacks. */
  indexes(text: string): string | undefined {
    const renumbered = text.replace(/\d+/g, (old) => `${+old && (this.alts[+old - 1] ?? "?")}`);
    return renumbered.includes("?") ? undefined : renumbered;
  }

  /** Moves values to their new places, with `.` in the others, unless their count is wrong. */
  values(text: string, number: PerAllele, ploidy = 2): string[] | undefined {
    // Callers write AC=0 at a site with no ALT.
    const values = number === "A" && this.alts.length === 0 ? [] : text.split(",");
    const key = (values.length * 1024 + ploidy) * 3 + "ARG".indexOf(number);
    if (!this.#orders.has(key)) {
      const places = values.map((_, place) => place);
      // A sample's GT may be `.` whatever its ploidy, which the count then has to tell.
      let order: readonly unknown[] | undefined;
      for (const tried of number === "G" ? [ploidy, 2, 1, 3, 4, 5, 6, 7, 8] : [1]) {
        const site = { alleles: this.#alleles, ploidy: tried };
        order ??= spreadLocal(places, `L${number}`, this.alts, site);
      }
      this.#orders.set(key, order);
    }
    return this.#orders.get(key)?.map((place) => place === null ? "." : values[place as number]!);
  }
}
