/** The `##` lines of a header, as text and as plain data (VCF specification, section 1.4). */

import { quote } from "../internal/errors.ts";
import type { Contig } from "../region/contig.ts";

/** What a header says of one key of `INFO` or `FORMAT`. */
export interface VcfField {
  /** `ID`: the key. */
  readonly id: string;
  /**
   * `Number`: how many values it has. `A` is one for each ALT, `R` for each allele, `G` for each
   * genotype, and `.` any number. `LA`, `LR` and `LG` count only a sample's local alleles, `P` its
   * ploidy, and `M` its bases that can be modified.
   */
  readonly number: number | "A" | "R" | "G" | "LA" | "LR" | "LG" | "P" | "M" | ".";
  /** `Type`: what each value is. */
  readonly type: "Integer" | "Float" | "Flag" | "Character" | "String";
  /** `Description`: free text. */
  readonly description?: string;
  /** Any other parts of the line, such as `Source`. */
  readonly tags?: Readonly<Record<string, string>>;
}

/** What a header says of one code of `FILTER`. */
export interface VcfFilter {
  /** `ID`: the code. */
  readonly id: string;
  /** `Description`: free text. */
  readonly description?: string;
  /** Any other parts of the line. */
  readonly tags?: Readonly<Record<string, string>>;
}

/** Any other line of a header, such as `##reference=...` or `##ALT=<ID=DEL,...>`. */
export interface VcfMeta {
  /** What stands before the `=`. */
  readonly key: string;
  /** The text after it, or its parts if it is in angle brackets. */
  readonly value: string | Readonly<Record<string, string>>;
}

const TYPES = ["Integer", "Float", "Flag", "Character", "String"] as const;
const NUMBER = /^(\d+|L?[ARG]|[PM.])$/;
/** A key, then a value in quotes, in square brackets or bare. Stray quotes may lie within quotes. */
const PART = /\s*([^=,]*?)\s*(?:=\s*(?:"((?:\\.|[^\\])*?)"\s*|(\[[^\]]*\]|[^,]*)))?(?:,|$)/sy;

/** A contig's line as most tools write it. A header may have a million, so it gets a short cut. */
export const PLAIN_CONTIG = /^##contig=<ID=([^\s,"[>]+)(?:,length=(\d{1,15}))?(?:,IDX=(\d+))?>$/;

export function keyOf(line: string): string {
  return /^##([^=]*)/.exec(line)![1]!.trim();
}

export function parseMeta(line: string): VcfMeta {
  const value = line.replace(/^[^=]*=?/, "");
  return Object.freeze({
    key: keyOf(line),
    value: /^<\w+=.*>\s*$/s.test(value) ? partsOf(line) : value,
  });
}

/** Returns the parts within a line's angle brackets, as far as they can be made out. */
export function partsOf(line: string): Readonly<Record<string, string>> {
  const text = line.slice(line.indexOf("<") + 1).trimEnd().replace(/>$/, "");
  const parts = new Map<string, string>();
  PART.lastIndex = 0;
  for (let match; PART.lastIndex < text.length && (match = PART.exec(text));) {
    const [, key, quoted, bare = ""] = match;
    if (!parts.has(key!)) parts.set(key!, quoted?.replace(/\\(["\\])/g, "$1") ?? bare.trim());
  }
  return Object.freeze(Object.fromEntries(parts));
}

export function stringifyMeta({ key, value }: VcfMeta): string {
  const part = ([name, text]: [string, string]): string => {
    const isList = name === "Values" && /^\[[^\]]*\]$/.test(text);
    const isBare = !/^(Description|Source|Version)$/.test(name) && /^[^\s,"<>=[\]]+$/.test(text);
    if (!/^[^\s=,]+$/.test(name)) throw new TypeError(`Cannot write ${quote(name)} as a key`);
    return `${name}=${isList || isBare ? text : `"${String(text).replace(/["\\]/g, "\\$&")}"`}`;
  };
  const text = typeof value === "string"
    ? value
    : `<${Object.entries(value).filter(([, text]) => text !== undefined).map(part).join(",")}>`;
  if (/^[^\s=]+$/.test(key) && !/[\r\n\0]/.test(text)) return `##${key}=${text}`;
  throw new TypeError(
    `Cannot write the header line ${
      quote(`##${key}=${text}`)
    }: expected one line, and a key of one word`,
  );
}

/** Drops what is undefined, and `tags` if there are none. */
function tidy<T extends object>(object: T, tags: Record<string, string>): T {
  const entries = Object.entries(object).filter(([, value]) => value !== undefined);
  if (Object.keys(tags).length > 0) entries.push(["tags", Object.freeze(tags)]);
  return Object.freeze(Object.fromEntries(entries)) as T;
}

function checkId(id: string, pattern: RegExp, kind: string): string {
  if (typeof id === "string" && pattern.test(id)) return id;
  throw new TypeError(`Cannot use ${quote(String(id))} as the ID of a ${kind} line`);
}

/** A number or type that makes no sense is taken as the widest: any number of strings. */
export function parseField(line: string): VcfField | undefined {
  const { ID: id, Number: count = "", Type, Description: description, ...tags } = partsOf(line);
  if (!id) return;
  const number = /^\d+$/.test(count) ? Number(count) : NUMBER.test(count) ? count : ".";
  const type = TYPES.find((type) => type.toLowerCase() === Type?.toLowerCase()) ?? "String";
  return tidy({ id, number, type, description } as VcfField, tags);
}

export function stringifyField(key: string, field: VcfField): string {
  const { id, number, type, description = "", tags } = field;
  checkId(id, /^[^\s;:=,]+$/, key);
  if (!NUMBER.test(String(number)) || !TYPES.includes(type)) {
    throw new TypeError(
      `Cannot declare ${quote(id)} with the number ${number} and type ${type}: ` +
        `expected a count, A, R, G or ".", and one of ${TYPES.join(", ")}`,
    );
  }
  const value = { ID: id, Number: String(number), Type: type, Description: description, ...tags };
  return stringifyMeta({ key, value });
}

export function parseFilter(line: string): VcfFilter | undefined {
  const { ID: id, Description: description, ...tags } = partsOf(line);
  return id ? tidy({ id, description }, tags) : undefined;
}

export function stringifyFilter({ id, description = "", tags }: VcfFilter): string {
  const ID = checkId(id, /^[^\s;]+$/, "FILTER");
  return stringifyMeta({ key: "FILTER", value: { ID, Description: description, ...tags } });
}

/** A contig with no length has the length 0. */
export function parseContig(line: string): Contig | undefined {
  const [, id, bases = 0, index] = PLAIN_CONTIG.exec(line) ?? [];
  if (id && index === undefined) return { name: id, length: Number(bases) };
  const { ID: name, length = "", md5, assembly, species, URL: uri, ...tags } = partsOf(line);
  const size = /^\d{1,15}$/.test(length) ? Number(length) : 0;
  return name ? tidy({ name, length: size, md5, assembly, species, uri }, tags) : undefined;
}

export function stringifyContig(
  { name, length, assembly, md5, species, uri, tags }: Contig,
): string {
  const ID = checkId(name, /^\S+$/, "contig");
  const value = {
    ID,
    length: length ? String(length) : undefined,
    assembly,
    md5,
    species,
    URL: uri,
  };
  return stringifyMeta({ key: "contig", value: { ...value, ...tags } as Record<string, string> });
}
