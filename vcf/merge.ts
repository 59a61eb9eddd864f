import { checkChoice, checkOptions, ParseError, quote } from "../internal/errors.ts";
import { alleleCounts } from "./_allele_counts.ts";
import { joinInfo } from "./_alleles.ts";
import { inputName, joinedHeader, type VcfInputsOptions } from "./_joined_header.ts";
import { groupsOf } from "./_merge_groups.ts";
import { addSamples } from "./_merge_samples.ts";
import { joinAlleles, mergeFixed, mergeInfo } from "./_merge_site.ts";
import { OpenBlocks } from "./_open_blocks.ts";
import { BATCH_SIZE, overInputs, sitesOf } from "./_sites.ts";
import { LineBatch } from "./batch.ts";
import { type GenotypeArrays, genotypeArraysOf } from "./genotype_arrays.ts";
import type { VcfHeader } from "./header.ts";
import { Line } from "./line.ts";
import { LineBuilder } from "./line_builder.ts";
import type { VcfRecords } from "./operation.ts";
import type { VcfReader } from "./reader.ts";
import { fieldOf } from "./values.ts";

/** How the inputs' values of a key of `INFO` become one. `join` lists them all. */
export type InfoRule = "sum" | "avg" | "min" | "max" | "join";

/** Options for {@linkcode mergeVcf}. */
export interface MergeVcfOptions extends VcfInputsOptions {
  /**
   * Which records with different ALTs become one: substitutions with substitutions (`snps`), indels
   * with indels (`indels`), `both` of those, `all`, `none`, or those of one `id`. Default: `both`.
   */
  merge?: "both" | "snps" | "indels" | "all" | "none" | "id";
  /** Rules for keys of `INFO`, in place of the default: the sums of `DP` and of `DP4`. */
  infoRules?: Readonly<Record<string, InfoRule>>;
  /** Gives REF, and not a missing genotype, to the samples of an input that lacks a site. */
  missingToRef?: boolean;
  /** Allows a sample's name again, and puts its input's number in front: `2:ann`. */
  forceSamples?: boolean;
}

export const MERGE_MODES = ["both", "snps", "indels", "all", "none", "id"] as const;

/**
 * Merges sorted inputs with different samples into one with them all. Where records have different
 * alleles, genotypes are renumbered, and values for each allele or genotype move with them. Records
 * out of order, contigs or REFs that disagree, and a gVCF block that would have to be split are a `ParseError`.
 *
 * @example Usage
 * ```ts
 * import { mergeVcf, VcfBuilder } from "@seqs/bio/vcf";
 * import assert from "node:assert/strict";
 *
 * const ann = new VcfBuilder({ header: { samples: ["ann"] } });
 * ann.add({ ref: "A", alts: ["C"], samples: [{ GT: "0/1", AD: [5, 6] }] });
 * const bob = new VcfBuilder({ header: { samples: ["bob"] } });
 * bob.add({ ref: "A", alts: ["T"], samples: [{ GT: "1/1", AD: [0, 9] }] });
 *
 * const [record] = await Array.fromAsync(mergeVcf([ann, bob]));
 * assert.deepEqual(record?.alts, ["C", "T"]);
 * assert.deepEqual(record?.sample("bob"), { GT: "2/2", AD: [0, null, 9] });
 * ```
 */
export function mergeVcf(inputs: readonly VcfRecords[], options: MergeVcfOptions = {}): VcfReader {
  const mode = checkChoice("merge", checkOptions(options).merge ?? "both", MERGE_MODES);
  for (const [key, rule] of Object.entries(options.infoRules ?? {})) {
    checkChoice(`the rule for ${key}`, rule, ["sum", "avg", "min", "max", "join"]);
  }
  return overInputs(inputs, options, async function* (readers, headers) {
    const joined = joinedHeader(headers, options);
    const rules = rulesOf(joined, options);
    const header = joined.with({
      samples: allSamples(headers, options),
      infoFields: joined.infoFields.map((field) =>
        rules.get(field.id) === "join" ? { ...field, number: "." } : field
      ),
    });
    yield header;

    const [builder, samples, scratch] = [new LineBuilder(), new LineBuilder(), new Line()];
    let genotypes: GenotypeArrays | undefined;
    const blocks = new OpenBlocks(options);
    for await (const site of sitesOf(readers, header.dictionary.contigs, options)) {
      blocks.open(site);
      for (const group of groupsOf(site, mode)) {
        blocks.check(group);
        const { alleles, members } = joinAlleles(group, options);
        const fixed = mergeFixed(members, alleles).join("\t");
        const info = mergeInfo(members, header, rules);
        // The samples are put behind an empty INFO first, to be counted for the real one.
        const from = samples.clear().addText(`${fixed}\t`).size;
        if (header.samples.length > 0) {
          addSamples(samples, members, headers, options.missingToRef ? "0" : ".");
        }
        const counted = ["AC", "AN"].filter((key) => info.has(key) && !rules.has(key));
        if (counted.length > 0) {
          scratch.moveTo(samples.buffer, 0, samples.size);
          genotypes = genotypeArraysOf(scratch, header, genotypes);
          const counts = alleleCounts(scratch, genotypes);
          for (const key of genotypes.ploidy > 0 ? counted : []) {
            if (key === "AN") info.set(key, String(counts.reduce((a, b) => a + b)));
            else if (counts.length > 1) info.set(key, counts.slice(1).join());
            else info.delete(key);
          }
        }
        builder.addText(`${fixed}\t${joinInfo(info)}`).add(samples.buffer, from, samples.size);
        builder.endLine();
      }
      if (builder.size >= BATCH_SIZE) yield LineBatch.take(builder, header);
    }
    yield LineBatch.take(builder, header);
  });
}

function rulesOf(header: VcfHeader, { infoRules }: MergeVcfOptions): Map<string, InfoRule> {
  const typeOf = (key: string): string => fieldOf(header, "INFO", key)?.type ?? "not declared";
  const isNumeric = (key: string): boolean => /Integer|Float/.test(typeOf(key));
  if (!infoRules) return new Map(["DP", "DP4"].filter(isNumeric).map((key) => [key, "sum"]));
  for (const [key, rule] of Object.entries(infoRules)) {
    if (isNumeric(key) || (rule === "join" && /String|Character/.test(typeOf(key)))) continue;
    throw new RangeError(`Cannot use the rule ${rule} for INFO/${key}: it is ${typeOf(key)}`);
  }
  return new Map(Object.entries(infoRules));
}

function allSamples(headers: readonly VcfHeader[], options: MergeVcfOptions): string[] {
  const all = new Set<string>();
  headers.forEach(({ samples }, input) => {
    for (let name of samples) {
      if (all.has(name) && !options.forceSamples) {
        const reason = `Cannot merge: an earlier input has the sample ${quote(name)} too. ` +
          "Concatenate inputs of the same samples, or keep both with the `forceSamples` option";
        throw new ParseError("duplicate-sample", reason, { source: inputName(options, input) });
      }
      while (all.has(name)) name = `${input + 1}:${name}`;
      all.add(name);
    }
  });
  return [...all];
}
