/** The INFO column. */

import { quote } from "../../internal/errors.ts";
import type { Site } from "./alleles.ts";
import type { MetaCheck } from "./meta.ts";
import type { ValueCheck } from "./values.ts";

/** Each key's text: empty for a flag, and undefined where a fault was found in it. */
export type Info = Map<string, string | undefined>;

export function checkInfo(text: string, site: Site, meta: MetaCheck, values: ValueCheck): Info {
  const info: Info = new Map();
  if (text === ".") return info;
  for (const entry of text.split(";")) {
    const equals = entry.indexOf("=");
    const key = equals < 0 ? entry : entry.slice(0, equals);
    if (key === "" || key === ".") {
      meta.notes.error("invalid-info", `INFO has ${quote(entry)}, expected a key`);
    } else if (info.has(key)) {
      meta.notes.add(meta.since(3), "duplicate-key", `INFO has ${quote(key)} twice`);
    } else {
      const value = equals < 0 ? undefined : entry.slice(equals + 1);
      info.set(key, checkEntry(key, value, site, meta, values) ? value ?? "" : undefined);
    }
  }
  return info;
}

function checkEntry(
  key: string,
  text: string | undefined,
  { alts }: Site,
  meta: MetaCheck,
  values: ValueCheck,
): boolean {
  const rule = values.ruleOf("INFO", key);
  const fail = (code: string, fault: string): boolean => (values.fault(code, rule, fault), false);
  if (text === undefined) {
    return rule.type === "Flag" || rule.type === "any" || rule.number === "0" ||
      fail("empty-value", "has no value, and is not a flag");
  }
  if (rule.type === "Flag") {
    const severity = text === "0" || text === "1" ? "warning" : "error";
    values.fault("flag-value", rule, `is a flag, and has the value ${quote(text)}`, severity);
    return false;
  }
  if (text === ".") return true;
  const found = values.list(rule, text);
  if (found < 0) return false;
  const isQuoted = found > 1 && rule.count === 1 && /^"[^"]*"$/.test(text);
  if (key === "CIGAR") {
    if (!text.split(",").every((cigar) => /^(?:\.|(?:\d+[MIDNSHP=X])+)$/.test(cigar))) {
      return fail("value-type", `has ${quote(text)}, expected a CIGAR`);
    }
  } else if (text.includes("=") || isQuoted) {
    // Forbidden, but the specification's own valid files have both.
    const message = `INFO ${quote(key)} has a value with "=", or with a comma in quotes`;
    meta.notes.once("warning", "bare-delimiter", message, key);
  }
  if (meta.version < 3 && /\s/.test(text)) {
    return fail("invalid-info", "has white space, which is allowed from VCF 4.3");
  }
  if (isQuoted) return true;
  // A site has no ploidy, so Number=G says nothing here.
  if (rule.count || (alts && (rule.number === "A" || rule.number === "R"))) {
    return values.count(rule, found, alts?.length ?? 0, 2);
  }
  return true;
}
