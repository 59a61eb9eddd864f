import { checkChoice, checkInteger, checkNumber, quote } from "../internal/errors.ts";
import { checkKnownOptions } from "../internal/known_options.ts";
import { nearest } from "../internal/nearest.ts";
import type { VcfHeader } from "./header.ts";
import { VARIANT_KINDS, type VariantKind, variantKind } from "./kind.ts";
import { ALT, FILTER, ID, type Line, REF } from "./line.ts";
import { vcfOperation, type VcfRecords } from "./operation.ts";
import type { VcfReader } from "./reader.ts";
import { fieldOf, parseNumber, valueParser } from "./values.ts";

/**
 * What a key of `INFO` must be: there (`true`) or not (`false`), equal to a value, or within
 * inclusive bounds. One of its values is enough, and a missing value meets nothing.
 */
export type InfoCondition = boolean | number | string | { min?: number; max?: number };

/** Options for {@linkcode filterVcf}. A record must meet them all. */
export interface FilterVcfOptions {
  /** Codes of `FILTER`, one of which it must have. `"."` stands for not filtered. */
  filters?: readonly string[];
  /** The least quality. A missing one is too low. */
  minQuality?: number;
  /** Kinds, one of which some ALT must be. A site with no ALT is `reference`. */
  kinds?: readonly VariantKind[];
  /** The least number of alleles, with REF. */
  minAlleles?: number;
  /** The greatest number of alleles, with REF. */
  maxAlleles?: number;
  /** Names, one of which it must have. */
  ids?: Iterable<string>;
  /** Conditions by key of `INFO`. A key that neither the header nor any record has is an error. */
  info?: Readonly<Record<string, InfoCondition>>;
}

const OPTIONS = [
  "filters",
  "minQuality",
  "kinds",
  "minAlleles",
  "maxAlleles",
  "ids",
  "info",
] as const;

type Test = (line: Line) => boolean;

function arrayOf<T>(name: string, items: Iterable<T>): T[] {
  if (typeof items === "object") return [...items];
  throw new TypeError(`Cannot use ${name}: got ${quote(String(items))}, expected an array`);
}

function siteTests(
  { filters, minQuality, kinds, minAlleles, maxAlleles, ids }: FilterVcfOptions,
): Test[] {
  const tests: Test[] = [];
  const oneOf = (column: number, wanted: Set<string>): Test => (line) => {
    const text = line.text(column);
    return wanted.has(text) ||
      (text.includes(";") && text.split(";").some((item) => wanted.has(item)));
  };
  if (filters !== undefined) tests.push(oneOf(FILTER, new Set(arrayOf("filters", filters))));
  if (ids !== undefined) tests.push(oneOf(ID, new Set(arrayOf("ids", ids))));
  if (minQuality !== undefined) {
    checkNumber("minQuality", minQuality, -Infinity, Infinity);
    tests.push((line) => (line.quality() ?? NaN) >= minQuality);
  }
  if (minAlleles !== undefined || maxAlleles !== undefined) {
    const least = checkInteger("minAlleles", minAlleles ?? 1, 1);
    const most = checkInteger("maxAlleles", maxAlleles ?? Infinity, least);
    tests.push((line) => {
      const count = line.list(ALT, ",").length + 1;
      return count >= least && count <= most;
    });
  }
  if (kinds !== undefined) {
    const wanted = arrayOf("kinds", kinds).map((kind) => checkChoice("kinds", kind, VARIANT_KINDS));
    tests.push((line) => {
      const ref = line.text(REF);
      return line.text(ALT).split(",").some((alt) => wanted.includes(variantKind(ref, alt)));
    });
  }
  return tests;
}

/** Checks a condition, and returns its test of one value. */
function valueTest(
  key: string,
  condition: Exclude<InfoCondition, boolean>,
): (value: unknown) => boolean {
  if (typeof condition !== "object") {
    const number = parseNumber(String(condition));
    return (value) => value === String(condition) || value === number;
  }
  const { min = -Infinity, max = Infinity, ...others } = condition;
  if (Object.keys(others).length > 0) {
    throw new TypeError(`Cannot use the condition on ${quote(key)}: expected only min and max`);
  }
  checkNumber(
    `the max of ${key}`,
    max,
    checkNumber(`the min of ${key}`, min, -Infinity, Infinity),
    Infinity,
  );
  return (value) => {
    if (value === null) return false;
    const number = typeof value === "number" ? value : parseNumber(String(value));
    if (number !== undefined) return number >= min && number <= max;
    throw new TypeError(`Cannot compare INFO/${key} with a number: it is ${quote(String(value))}`);
  };
}

function infoTest(key: string, condition: InfoCondition): (header: VcfHeader) => Test {
  if (typeof condition === "boolean") {
    return (header) => {
      const unset = fieldOf(header, "INFO", key)?.type === "Flag" ? "0" : undefined;
      return (line) => ((line.info(key) ?? unset) !== unset) === condition;
    };
  }
  const isMet = valueTest(key, condition);
  return (header) => {
    const parse = valueParser(header, "INFO", key);
    return (line) => {
      const text = line.info(key);
      try {
        const value = text ? parse(text) : null;
        return Array.isArray(value) ? value.some(isMet) : isMet(value);
      } catch (error) {
        throw line.placed(error);
      }
    };
  };
}

/**
 * Returns the variants that meet some conditions on their site. The samples are not looked at.
 *
 * @example Usage
 * ```ts
 * import { filterVcf, readVcf } from "@seqs/bio/vcf";
 * import assert from "node:assert/strict";
 *
 * const good = filterVcf(readVcf("examples/variants.vcf.gz"), {
 *   filters: ["PASS"],
 *   kinds: ["snv"],
 *   info: { DP: { min: 20 } },
 * });
 * for await (const record of good) assert.ok(Number(record.infoValue("DP")) >= 20);
 * ```
 */
export function filterVcf(records: VcfRecords, options: FilterVcfOptions): VcfReader {
  const onSite = siteTests(
    checkKnownOptions(options, OPTIONS, { samples: "a call of selectSamples" }),
  );
  const conditions = Object.entries(options.info ?? {}).filter(([, condition]) =>
    condition !== undefined
  );
  const onInfo = conditions.map(([key, condition]) => infoTest(key, condition));
  return vcfOperation(records, async function* (batches, header) {
    const tests = [...onSite, ...onInfo.map((make) => make(header))];
    // Keys and codes need not be declared, so only the end tells whether one is a slip.
    const codes = ["PASS", ".", ...header.filters.map(({ id }) => id)];
    let keys = conditions.map(([key]) => key).filter((key) => !header.infoField(key));
    let unseen = options.filters?.some((code) => codes.includes(code)) ? [] : options.filters ?? [];
    let isEmpty = true;
    for await (const batch of batches) {
      isEmpty = false;
      yield batch.keep((line) => {
        if (keys.length > 0) keys = keys.filter((key) => line.findInfo(key) < 0);
        if (unseen.some((code) => line.list(FILTER, ";").includes(code))) unseen = [];
        return tests.every((test) => test(line));
      });
    }
    if (isEmpty) return;
    if (keys.length > 0) throw unknown("INFO", keys[0]!, header.infoFields.map(({ id }) => id));
    if (unseen.length > 0) throw unknown("FILTER", unseen[0]!, codes);
  });
}

function unknown(column: string, name: string, declared: string[]): RangeError {
  const near = nearest(name, declared);
  return new RangeError(
    `Cannot filter on ${quote(name)}: neither the header nor any record has it in ${column}` +
      (near ? `. Did you mean ${near}?` : ""),
  );
}
