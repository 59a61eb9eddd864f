/** Plain objects as BAM records. */

import { checkInteger, quote } from "../internal/errors.ts";
import { encodeText } from "../internal/text.ts";
import { contigIndex } from "./undeclared.ts";
import type { BamBuilder } from "./bam_builder.ts";
import * as bam from "./bam_layout.ts";
import { endChecked } from "./bam_parser.ts";
import { checkedElements, type CigarElement, codeOf, totalLength } from "./cigar.ts";
import { SAM_FLAGS, type SamFlags } from "./flags.ts";
import type { SamHeader } from "./header.ts";
import { addTag, type SamTag, tagName } from "./tags.ts";

/** An alignment as plain data. Named flags are applied on top of `flag`. */
export interface SamFields extends Partial<SamFlags> {
  /** The name of the read, which its mate shares: up to 254 bytes. */
  id: string;
  /** The sum of its {@linkcode SAM_FLAGS}. Default: 0 with a contig, and unmapped without. */
  flag?: number;
  /** A contig of the header. Default: none. */
  contig?: string;
  /** The 0-based position of the first aligned base. Default: -1, for none. */
  start?: number;
  /** From 0 to 255. Default: 255, for unknown, or 0 if it is unmapped. */
  mappingQuality?: number;
  /** Default: none. */
  cigar?: string | Iterable<CigarElement>;
  /** The mate's contig. Default: none. */
  mateContig?: string;
  /** The mate's 0-based start. Default: -1, for none. */
  mateStart?: number;
  /** Default: 0, for unknown. */
  templateLength?: number;
  /** Stored in upper case, with N for any letter that is not an IUPAC code of DNA. Default: none. */
  sequence?: string;
  /** Phred+33, one character for each base. Default: none. */
  quality?: string;
  /** The optional fields, by their two-letter names. */
  tags?: Readonly<Record<string, SamTag | undefined>>;
}

const FIELDS = /* @__PURE__ */ new Set(
  "id flag contig start mappingQuality cigar mateContig mateStart templateLength sequence quality tags"
    .split(" "),
);

const BITS = /* @__PURE__ */ new Map(
  Object.entries(SAM_FLAGS).map(([name, bit]) => [
    `is${name[0]!.toUpperCase()}${name.slice(1)}`,
    bit,
  ]),
);

/**
 * Adds a record, or throws if it would not read back. The tags, the CIGAR and the bases with their
 * scores that `fields` does not mention are copied from the record `base`, as they are stored.
 */
export function addRecord(
  builder: BamBuilder,
  header: SamHeader,
  fields: SamFields,
  base?: Uint8Array,
): void {
  if (typeof fields?.id !== "string") {
    throw new TypeError(`Cannot make an alignment: its id is ${fields?.id}, expected a string`);
  }
  const { id, sequence = "", quality = "", tags = {} } = fields;
  const fault = (reason: string): TypeError =>
    new TypeError(`Cannot make the alignment ${quote(id)}: ${reason}`);
  const indexOf = (name: string | undefined): number => {
    if (name === undefined) return -1;
    const index = typeof name === "string" ? contigIndex(header, name) : -1;
    if (index >= 0) return index;
    throw fault(`the header has no contig ${quote(String(name))}`);
  };
  const position = (key: "start" | "mateStart", least = -1): number =>
    checkInteger(key, fields[key] ?? -1, least, bam.MAX_INT32 - 1);

  let flag = fields.flag ?? (fields.contig === undefined ? SAM_FLAGS.unmapped : 0);
  checkInteger("flag", flag, 0, 0xffff);
  for (const key of Object.keys(fields)) {
    if (FIELDS.has(key)) continue;
    const [bit, value] = [BITS.get(key), fields[key as keyof SamFlags]];
    if (!bit) throw fault(`there is no field ${quote(key)} to set`);
    if (value !== undefined) flag = value ? flag | bit : flag & ~bit;
  }
  const isMapped = !(flag & SAM_FLAGS.unmapped);
  const { mappingQuality = isMapped ? 255 : 0, templateLength = 0 } = fields;
  builder.flag = flag;
  builder.contig = indexOf(fields.contig);
  builder.start = position("start");
  builder.mappingQuality = checkInteger("mappingQuality", mappingQuality, 0, 255);
  builder.mateContig = indexOf(fields.mateContig);
  builder.mateStart = position("mateStart", builder.mateContig < 0 ? -(2 ** 31) : -1);
  builder.templateLength = checkInteger(
    "templateLength",
    templateLength,
    -(2 ** 31),
    bam.MAX_INT32,
  );

  const name = encodeText(id);
  if (name.length > 254 || !/^[^@\0\t\n\r][^\0\t\n\r]*$/.test(id)) {
    throw fault("expected an id of 1 to 254 bytes, with no tab, line end or leading @");
  }
  const cigar = base && !("cigar" in fields) ? undefined : checkedElements(fields.cigar);
  if (typeof sequence !== "string" || /[^A-Za-z=.]/.test(sequence)) {
    throw fault(`its sequence is ${quote(String(sequence))}, expected letters`);
  }
  const keepsBases = base && !("sequence" in fields);
  const count = keepsBases ? bam.int32(base, bam.BASE_COUNT) : sequence.length;
  const operations = cigar?.length ?? bam.cigarCount(base!, 0);
  const queryLength = cigar
    ? totalLength(cigar, bam.CONSUMES_QUERY)
    : bam.cigarLength(base!, 0, bam.CONSUMES_QUERY);
  if (isMapped && count > 0 && operations > 0 && queryLength !== count) {
    throw fault(`its CIGAR is of ${queryLength} bases, and it has ${count}`);
  }
  if (typeof quality !== "string" || /[^!-~]/.test(quality)) {
    throw fault(`its quality is ${quote(String(quality))}, expected characters from ! to ~`);
  }
  if (quality && quality.length !== sequence.length) {
    throw fault(`it has ${quality.length} qualities for ${sequence.length} bases`);
  }
  builder.begin(name);
  if (!cigar) builder.raw(base!, bam.cigarAt(base!, 0), bam.cigarAt(base!, 0) + 4 * operations);
  for (const { operation, length } of cigar ?? []) {
    builder.operation(codeOf(operation), length);
  }
  if (keepsBases) builder.storedBases(base);
  else builder.bases(encodeText(sequence));
  if (quality) builder.scores(encodeText(quality), 0, 33);

  const fresh = Object.keys(tags);
  for (const tag of base ? tagsOf(base) : []) {
    const key = tagName(base!, tag);
    const place = fresh.indexOf(key);
    if (place >= 0) {
      fresh.splice(place, 1);
      if (tags[key] !== undefined) addTag(builder, key, tags[key]);
    } else if (!Object.hasOwn(tags, key)) builder.raw(base!, tag, bam.tagEnd(base!, tag));
  }
  for (const key of fresh) if (tags[key] !== undefined) addTag(builder, key, tags[key]);
  const reason = endChecked(builder);
  if (reason) throw fault(reason);
}

/** Returns the offsets of a record's tags, but for one that only holds a long CIGAR. */
export function tagsOf(bytes: Uint8Array): number[] {
  const hidden = bam.longCigarTag(bytes, 0);
  const end = bam.sizeOf(bytes, 0);
  const tags: number[] = [];
  for (let tag = bam.tagsAt(bytes, 0); tag < end; tag = bam.tagEnd(bytes, tag)) {
    if (tag !== hidden) tags.push(tag);
  }
  return tags;
}
