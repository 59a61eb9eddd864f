/** The columns from CHROM to INFO of a merged record. */

import { quote } from "../internal/errors.ts";
import {
  extended,
  infoTexts,
  lineOfRecord,
  type PerAllele,
  perAllele,
  Renumbering,
} from "./_alleles.ts";
import { inputName, type VcfInputsOptions } from "./_joined_header.ts";
import type { Group } from "./_merge_groups.ts";
import { faultAt } from "./_sites.ts";
import type { VcfHeader } from "./header.ts";
import { type Line, QUAL } from "./line.ts";
import type { InfoRule } from "./merge.ts";
import type { VcfRecord } from "./record.ts";
import { parseNumber, type Section, stringifyNumber } from "./values.ts";

/** One input's part of a merged record. */
export interface Member {
  input: number;
  source: string;
  record: VcfRecord;
  line: Line;
  renumbering: Renumbering;
}

/** Returns every allele once, under the longest REF, and how each record's map to them. */
export function joinAlleles(
  group: Group,
  options: VcfInputsOptions,
): { alleles: string[]; members: Member[] } {
  const inputs = group.flatMap((record, input) => record ? input : []);
  const refs = inputs.map((input) => group[input]!.ref);
  const ref = refs.reduce((longest, ref) => ref.length > longest.length ? ref : longest);
  const alleles = [ref];
  const numbers = new Map<string, number>();
  const places = inputs.map((input, i) => {
    if (!ref.toUpperCase().startsWith(refs[i]!.toUpperCase())) {
      const reason = `Cannot merge: REF is ${quote(refs[i]!)} here, and ${quote(ref)} in ` +
        inputName(options, inputs[refs.indexOf(ref)]!);
      throw faultAt(group[input]!, "ref-mismatch", reason, inputName(options, input));
    }
    const taken = new Set<number>();
    return group[input]!.alts.map((written) => {
      const alt = extended(written, ref.slice(refs[i]!.length));
      let key = /^[a-z]+$/i.test(alt) ? alt.toUpperCase() : alt;
      // One record may have <DUP> twice, for alleles that differ in INFO.
      while (taken.has(numbers.get(key)!)) key += ",";
      if (!numbers.has(key)) numbers.set(key, alleles.push(alt) - 1);
      taken.add(numbers.get(key)!);
      return numbers.get(key)!;
    });
  });
  const members = inputs.map((input, i) => ({
    input,
    source: inputName(options, input),
    record: group[input]!,
    line: lineOfRecord(group[input]!),
    renumbering: new Renumbering(places[i]!, alleles.length),
  }));
  return { alleles, members };
}

/** Returns a member's values in the order of the merged alleles. */
export function moved(
  { record, renumbering, source }: Member,
  field: string,
  text: string,
  number: PerAllele,
  ploidy?: number,
): string[] {
  const values = renumbering.values(text, number, ploidy);
  if (values) return values.length > 0 ? values : ["."];
  const reason = `Cannot merge ${field}: got ${quote(text)}, expected a value for each ` +
    `${{ A: "ALT", R: "allele", G: "genotype" }[number]} of ${quote(record.alleles.join())}`;
  throw faultAt(record, "invalid-value", reason, source);
}

/** A key follows the alleles if any of the inputs that meet here says so. */
export function numberOf(members: Member[], section: Section, key: string): PerAllele | undefined {
  for (const { record } of members) {
    const number = perAllele(record.header, section, key);
    if (number) return number;
  }
}

/** Returns the columns from CHROM to FILTER. */
export function mergeFixed(members: Member[], alleles: string[]): string[] {
  const all = (list: (record: VcfRecord) => string[]): string[] => [
    ...new Set(members.flatMap(({ record }) => list(record))),
  ];
  const filters = all((record) => record.filters);
  const quality = ({ line }: Member): number => line.quality() ?? -Infinity;
  const { record, line } = members.reduce((a, b) => quality(b) > quality(a) ? b : a);
  return [
    record.contig,
    String(record.start + 1),
    all((record) => record.ids).join(";") || ".",
    alleles[0]!,
    alleles.slice(1).join() || ".",
    line.text(QUAL),
    filters.filter((code) => code !== "PASS" || filters.length === 1).join(";") || ".",
  ];
}

const sum = (numbers: number[]): number => numbers.reduce((a, b) => a + b);
const FOLDS = {
  sum,
  avg: (numbers: number[]): number => sum(numbers) / numbers.length,
  min: (numbers: number[]): number => Math.min(...numbers),
  max: (numbers: number[]): number => Math.max(...numbers),
};

export function mergeInfo(
  members: Member[],
  header: VcfHeader,
  rules: ReadonlyMap<string, InfoRule>,
): Map<string, string | undefined> {
  const texts = members.map(({ line }) => infoTexts(line));
  if (members.length === 1) return texts[0]!;
  const merged = new Map<string, string | undefined>();
  for (const key of new Set(texts.flatMap((own) => [...own.keys()]))) {
    const [rule, number] = [rules.get(key), numberOf(members, "INFO", key)];
    const lists = members.flatMap((member, i) => {
      const text = texts[i]!.get(key) ?? ".";
      if (text === ".") return [];
      const isMoved = number && rule !== "join" && !member.renumbering.isIdentity;
      return [isMoved ? moved(member, `INFO/${key}`, text, number) : text.split(",")];
    });
    const fault = (expected: string): Error => {
      const got = lists.map((list) => quote(list.join())).join(" and ");
      const reason = `Cannot merge INFO/${key}: got ${got}, expected ${expected}`;
      return faultAt(members[0]!.record, "invalid-value", reason);
    };
    const fold = (values: string[]): string => {
      // Of two values for one allele, bcftools keeps the last number but the first text.
      const isText = /String|Character/.test(header.infoField(key)?.type ?? "");
      if (!rule || values.length < 2) return values.at(isText ? 0 : -1) ?? ".";
      const numbers = values.map(parseNumber);
      if (numbers.includes(undefined)) throw fault("numbers");
      const result = FOLDS[rule as keyof typeof FOLDS](numbers as number[]);
      const isWhole = header.infoField(key)?.type === "Integer";
      return stringifyNumber(isWhole ? Math.trunc(result) : Number(result.toPrecision(15)));
    };
    if (lists.length === 0) merged.set(key, texts.find((own) => own.has(key))!.get(key));
    else if (rule === "join") merged.set(key, lists.join());
    else if (!rule && !number) merged.set(key, lists[0]!.join());
    else if (lists.some((list) => list.length !== lists[0]!.length)) throw fault("equal counts");
    else {
      const at = (i: number): string[] => lists.map((list) => list[i]!).filter((v) => v !== ".");
      merged.set(key, lists[0]!.map((_, i) => fold(at(i))).join());
    }
  }
  return merged;
}
