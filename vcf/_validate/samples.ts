/** FORMAT and the columns of the samples. */

import { quote } from "../../internal/errors.ts";
import { BASES, isReferenceBlock, type Site } from "./alleles.ts";
import type { MetaCheck } from "./meta.ts";
import { faultOfNames, repeatOf } from "./names.ts";
import type { Rule, ValueCheck } from "./values.ts";

const COMPLEMENTARY: Record<string, RegExp> = {
  A: /[AT]/g,
  T: /[AT]/g,
  U: /[AT]/g,
  C: /[CG]/g,
  G: /[CG]/g,
};

interface Genotype {
  /** NaN for a missing allele. */
  alleles: number[];
  isPhased: boolean[];
  highest: number;
}

export class SampleCheck {
  #meta: MetaCheck;
  #values: ValueCheck;
  /** A file has few different genotypes, so each is parsed once. */
  #genotypes = new Map<string, Genotype>();

  constructor(meta: MetaCheck, values: ValueCheck) {
    this.#meta = meta;
    this.#values = values;
  }

  /** Returns the rule of each key, or nothing if FORMAT cannot say what the samples hold. */
  format(keys: string[]): Rule[] | undefined {
    const { notes, version } = this.#meta;
    if (keys.length === 1 && keys[0] === ".") return [];
    const fail = (text: string): undefined => void notes.error("invalid-format", `FORMAT ${text}`);
    if (keys.includes("")) return fail("has an empty key");
    const rules = keys.map((key) => this.#values.ruleOf("FORMAT", key));
    const repeat = repeatOf(keys);
    if (repeat) {
      notes.add(this.#meta.since(3), "duplicate-key", `FORMAT has ${quote(repeat)} twice`);
    }
    if (keys.indexOf("GT") > 0) return fail("has GT, but not first");
    if (version < 5) return rules;
    const isLocal = rules.some((rule) => rule.number[0] === "L");
    if (isLocal && keys.indexOf("LAA") !== Number(keys[0] === "GT")) {
      return fail("has keys for local alleles, so LAA must come first, or just after GT");
    }
    if (keys[0] !== "GT" && rules.some((rule) => rule.number === "M")) {
      return fail("has base modifications, and no GT");
    }
    return rules;
  }

  sample(text: string, rules: Rule[], site: Site): void {
    const values = this.#values;
    const { notes, version } = this.#meta;
    if (text === "." && rules.length === 0) return;
    let genotype: Genotype | undefined;
    /** 0 where it is unknown. Without GT, the specification assumes 2. */
    let ploidy = 2;
    let locals: number | undefined = 0;
    let phaseSets = 0;
    for (let i = 0, start = 0; start <= text.length; i++) {
      const rule = rules[i];
      if (!rule) {
        const message = `Sample ${
          quote(values.sample)
        } has more fields than FORMAT's ${rules.length}`;
        return notes.error("extra-sample-field", message);
      }
      const colon = text.indexOf(":", start);
      const end = colon < 0 ? text.length : colon;
      const field = text.slice(start, end);
      start = end + 1;
      const { key, number } = rule;
      if (key === "GT") {
        genotype = this.#genotype(rule, field, site);
        // A lone "." is also how a sample without any call is written.
        ploidy = genotype && field !== "." ? genotype.alleles.length : 0;
        continue;
      }
      if (field === ".") continue;
      const mayBeEmpty = version >= 5 && (key === "LAA" || number === "LA" || number === "M");
      const found = field === "" && mayBeEmpty ? 0 : values.list(rule, field);
      if (key === "LAA" && version >= 5) {
        locals = found <= 0 ? (found === 0 ? 0 : undefined) : this.#locals(rule, field, site);
      }
      if (found < 0) continue;
      if (rule.count) values.count(rule, found, 0, 0);
      else if (number === "P") {
        if (genotype && ploidy && found !== ploidy) values.wrongCount(rule, found, ploidy);
      } else if (number === "M") this.#modifications(rule, found, genotype, site);
      // CNL and CNP are declared with G, and have a value for each copy number.
      else if (
        number !== "." && number !== "0" && key !== "CNL" && key !== "CNP" && key !== "GLE"
      ) {
        const alts = number[0] === "L" ? locals : site.alts?.length;
        const isKnown = alts !== undefined && (ploidy > 0 || !number.endsWith("G"));
        if (isKnown) values.count(rule, found, alts, ploidy);
      }
      if (key === "FT") {
        const fault = faultOfNames(field.split(";"));
        if (fault) values.fault("invalid-filter", rule, fault);
      } else if (version >= 4 && (key === "PS" || key === "PSL") && /[^.,]/.test(field)) {
        const isUnphased = (name: string, at: number): boolean =>
          name !== "." && genotype?.isPhased[at] === false;
        if (++phaseSets > 1) values.fault("invalid-phase-set", rule, "has both PS and PSL");
        else if (key === "PSL" && field.split(",").some(isUnphased)) {
          values.fault("invalid-phase-set", rule, "names a set for an allele that is not phased");
        }
      }
    }
  }

  #genotype(rule: Rule, text: string, { alts }: Site): Genotype | undefined {
    const values = this.#values;
    let genotype = this.#genotypes.get(text);
    if (!genotype) {
      const hasPrefix = this.#meta.version >= 4 && /^[/|]/.test(text);
      const parts = text.slice(Number(hasPrefix)).split(/[/|]/);
      if (!parts.every((part) => /^(?:\.|\d+)$/.test(part))) {
        const expected = 'numbers or "." with "/" or "|" between them';
        return void values.fault(
          "invalid-genotype",
          rule,
          `is ${quote(text)}, expected ${expected}`,
        );
      }
      const marks = (hasPrefix ? "" : text.includes("/") ? "/" : "|") + text.replace(/[\d.]/g, "");
      const alleles = parts.map(Number);
      const highest = alleles.reduce((most, allele) => allele > most ? allele : most, 0);
      genotype = { alleles, isPhased: Array.from(marks, (mark) => mark === "|"), highest };
      if (text.length < 13 && this.#genotypes.size < 4096) this.#genotypes.set(text, genotype);
    }
    if (!alts || genotype.highest <= alts.length) return genotype;
    if (genotype.highest === 1) {
      values.fault("missing-alt", rule, 'calls an ALT that is "."', "warning");
    } else values.fault("unknown-allele", rule, `is ${quote(text)}, and ALT has ${alts.length}`);
  }

  /** Returns how many local alleles there are, if they are in order. */
  #locals(rule: Rule, text: string, { alts }: Site): number | undefined {
    const indexes = text.split(",").map(Number);
    const isKnown = (index: number): boolean => index >= 1 && index <= (alts?.length ?? Infinity);
    if (indexes.every(isKnown) && new Set(indexes).size === indexes.length) return indexes.length;
    const expected = "different ALT alleles, counted from 1";
    this.#values.fault("unknown-allele", rule, `is ${quote(text)}, expected ${expected}`);
  }

  /** There is a value for each base, on either strand, of each allele. Unphased copies share it. */
  #modifications(rule: Rule, found: number, genotype: Genotype | undefined, site: Site): void {
    const { ref, alts } = site;
    if (!genotype || !ref || !alts || alts.some(isReferenceBlock)) return;
    const carrier = COMPLEMENTARY[rule.key.at(-1)!];
    const unphased = new Set<number>();
    let expected = 0;
    for (const [at, index] of genotype.alleles.entries()) {
      if (!genotype.isPhased[at] && unphased.size === unphased.add(index).size) continue;
      const bases = index === 0 ? ref : alts[index - 1] ?? "";
      if (!BASES.test(bases)) continue;
      expected += carrier ? bases.match(carrier)?.length ?? 0 : 2 * bases.length;
    }
    if (found !== expected) this.#values.wrongCount(rule, found, expected);
  }
}
