import { checkOptions, ParseError, quote } from "../internal/errors.ts";

/**
 * The alleles that a sample has at a site: the value of `GT`. It does not change.
 *
 * @example Usage
 * ```ts
 * import { Genotype } from "@seqs/bio/vcf";
 * import assert from "node:assert/strict";
 *
 * const genotype = new Genotype("0|2");
 * assert.deepEqual([genotype.alleles, genotype.isPhased, genotype.isHet], [[0, 2], true, true]);
 * assert.deepEqual(new Genotype("./1/1").alleles, [null, 1, 1]);
 * assert.equal(String(new Genotype([1, 0], { phased: true })), "1|0");
 * ```
 */
export class Genotype {
  /** For each copy, 0 for REF, 1 for the first ALT and so on, or `null` if it is not called. */
  readonly alleles: readonly (number | null)[];
  /**
   * For each copy, whether it is phased. Unless the text says, as it can from VCF 4.4, the first
   * is phased if all the others are.
   */
  readonly phased: readonly boolean[];

  /** Takes text such as `0/1`, for which other text is a `ParseError`, or alleles. */
  constructor(genotype: string | readonly (number | null)[], options: GenotypeOptions = {}) {
    const text = typeof genotype === "string"
      ? genotype
      : genotype.map((allele) => allele ?? ".").join(checkOptions(options).phased ? "|" : "/");
    if (!/^[/|]?(\d{1,9}|\.)([/|](\d{1,9}|\.))*$/.test(text)) {
      const reason = `Cannot read the genotype ${
        quote(text)
      }: expected one such as 0/1, 1|0 or ./.`;
      throw typeof genotype === "string"
        ? new ParseError("invalid-genotype", reason)
        : new TypeError(reason);
    }
    const copies = text.match(/[/|]?[\d.]+/g)!;
    this.alleles = Object.freeze(
      copies.map((copy) => copy.endsWith(".") ? null : Number(copy.replace(/\D/, ""))),
    );
    this.phased = Object.freeze(copies.map((copy) => copy[0] === "|" || !text.includes("/")));
    Object.freeze(this);
  }

  /** The number of copies. */
  get ploidy(): number {
    return this.alleles.length;
  }

  /** Every copy is phased, as a single one is. */
  get isPhased(): boolean {
    return !this.phased.includes(false);
  }

  /** Some copy is not called. It is then none of the three kinds below. */
  get isMissing(): boolean {
    return this.alleles.includes(null);
  }

  /** Every copy is REF. */
  get isHomRef(): boolean {
    return this.alleles.every((allele) => allele === 0);
  }

  /** The copies differ. */
  get isHet(): boolean {
    return !this.isMissing && this.alleles.some((allele) => allele !== this.alleles[0]);
  }

  /** Every copy is the same ALT. */
  get isHomAlt(): boolean {
    return this.alleles.every((allele) => allele && allele === this.alleles[0]);
  }

  /** In JSON it is its text. */
  toJSON(): string {
    return this.toString();
  }

  /** Returns it as VCF writes it. */
  toString(): string {
    const text = this.alleles.map((allele, i) => (this.phased[i] ? "|" : "/") + (allele ?? "."))
      .join("");
    return this.phased[0] === this.phased.slice(1).every(Boolean) ? text.slice(1) : text;
  }
}

/** Options for making a {@linkcode Genotype} of alleles. */
export interface GenotypeOptions {
  /** Whether they are in the order of the sample's haplotypes. */
  phased?: boolean;
}
