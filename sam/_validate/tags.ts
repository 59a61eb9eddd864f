/** A record's optional fields (SAM specification, sections 1.5 and 4.2.4). */

import { isDigit, isLetter, isQuality, SPACE } from "../../internal/ascii.ts";
import { describeByte, quote } from "../../internal/errors.ts";
import * as bam from "../bam_layout.ts";
import { tagName, tagType, tagValue } from "../tags.ts";
import type { Alignment } from "./alignment.ts";
import { checkEdits } from "./edits.ts";
import type { HeaderCheck } from "./header.ts";
import { checkModifications } from "./modifications.ts";
import type { Notes } from "../../io/notes.ts";
import { AS_LONG_AS, STANDARD_TAGS, type StandardTag } from "./standard_tags.ts";

/** The standard tags of a record that have their standard type and form. */
export type SoundTags = Map<string, ReturnType<typeof tagValue>>;

/** The tags that name something in the header: their code, and where it is declared. */
const DECLARED: Record<string, [code: string, kind: string, tag: string] | undefined> = {
  RG: ["unknown-read-group", "@RG", "ID"],
  LB: ["unknown-library", "@RG", "LB"],
  PU: ["unknown-platform-unit", "@RG", "PU"],
  PG: ["unknown-program", "@PG", "ID"],
};

export class TagCheck {
  #notes: Notes;
  #header: HeaderCheck;
  /** For each name, the number of the last record that had it. */
  #lastSeen = new Float64Array(2 ** 16);

  constructor(notes: Notes, header: HeaderCheck) {
    this.#notes = notes;
    this.#header = header;
  }

  /** `isAligned` tells whether the record is mapped, with a sound CIGAR. */
  check(record: Alignment, isAligned: boolean): void {
    const notes = this.#notes;
    const { bytes, at } = record;
    const sound: SoundTags = new Map();
    const end = at + bam.sizeOf(bytes, at);
    for (let tag = bam.tagsAt(bytes, at), next; tag < end; tag = next) {
      next = bam.tagEnd(bytes, tag);
      const key = bam.uint16(bytes, tag);
      const isRepeat = this.#lastSeen[key] === notes.records;
      this.#lastSeen[key] = notes.records;
      const fault = faultOf(bytes, tag, next);
      if (fault) notes.error("invalid-tag", `has the tag ${quote(tagName(bytes, tag))}${fault}`);
      else if (isRepeat) notes.error("duplicate-tag", `has the tag ${tagName(bytes, tag)} twice`);
      else {
        const standard = STANDARD_TAGS.get(key);
        if (standard) this.#standard(record, tag, standard, sound);
        if (!hasOnlyFinite(bytes, tag)) {
          const text = `has NaN or infinity in ${tagName(bytes, tag)}, which SAM text cannot hold`;
          notes.warn("non-finite-tag", text);
        }
      }
    }
    for (const [name, value] of sound) {
      if (typeof value === "string") this.#text(record, name, value, sound);
    }
    if (isAligned) checkEdits(record, sound, notes);
    if (sound.has("MM") || sound.has("ML")) checkModifications(record, sound, notes);
  }

  #standard(record: Alignment, tag: number, standard: StandardTag, sound: SoundTags): void {
    const { bytes } = record;
    const { name, type, rule } = standard;
    const found = tagType(bytes, tag).replace(/^[cCsSI]$/, "i");
    if (found !== type) {
      const text = `has ${name} of type ${found}, expected ${type}`;
      return this.#notes.once("warning", "tag-type", text, name);
    }
    const value = tagValue(bytes, tag);
    const isOutside = typeof value === "number" &&
      !(value >= standard.least && value <= standard.most);
    if (isOutside || (rule && !rule[0](value as string))) {
      const expected = rule?.[1] ??
        `${standard.least} ${standard.most > 255 ? "or more" : "to 255"}`;
      this.#notes.warn("tag-value", `has ${name} ${quote(String(value))}, expected ${expected}`);
    } else sound.set(name, value);
    if (name === "CG" && (bam.longCigarTag(bytes, record.at) < 0 || record.cigarCount <= 0xffff)) {
      this.#notes.warn("tag-value", "has CG, which is for a CIGAR of over 65535 operations in BAM");
    }
  }

  /** Holds a tag's text to the header, or to the field that it goes with. */
  #text(record: Alignment, name: string, value: string, sound: SoundTags): void {
    const other = AS_LONG_AS[name];
    if (other) {
      const length = other === "SEQ" ? record.baseCount : (sound.get(other) as string)?.length;
      // Writers differ in whether the primer base of a colour-space read has a score.
      if (!length || length === value.length || (name === "CQ" && length === value.length + 1)) {
        return;
      }
      const text = `has ${value.length} characters in ${name}, and ${length} in ${other}`;
      return this.#notes.warn("tag-length", text);
    }
    const declared = this.#header.declared.get(name);
    if (!DECLARED[name] || declared?.has(value)) return;
    const [code, kind, tag] = DECLARED[name];
    if (this.#header.damaged.has(kind) || (!declared && tag !== "ID")) return;
    const text = `has ${name} ${quote(value)}, which is no ${tag} of ${kind}`;
    // Only of read groups does the specification say "must", and only if there are @RG lines.
    this.#notes.once(declared && kind === "@RG" ? "error" : "warning", code, text, value);
  }
}

/** Says what breaks the rules for every tag, in words that go on from its name. */
function faultOf(bytes: Uint8Array, tag: number, end: number): string | undefined {
  if (!isLetter(bytes[tag]!) || !(isLetter(bytes[tag + 1]!) || isDigit(bytes[tag + 1]!))) {
    return ", expected a letter and then a letter or a digit";
  }
  const type = String.fromCharCode(bytes[tag + 2]!);
  if (type === "d") return " of type d, expected one of A, i, f, Z, H and B";
  if (type === "A" && !isQuality(bytes[tag + 3]!)) {
    return ` with ${describeByte(bytes[tag + 3]!)}, expected a character from ! to ~`;
  }
  if (type === "H" && !/^([\dA-F]{2})*$/.test(tagValue(bytes, tag) as string)) {
    return ", expected pairs of hexadecimal digits in upper case";
  }
  for (let at = tag + 3; type === "Z" && at < end - 1; at++) {
    if (bytes[at] === SPACE || isQuality(bytes[at]!)) continue;
    return ` with ${describeByte(bytes[at]!)}, expected printable ASCII`;
  }
}

function hasOnlyFinite(bytes: Uint8Array, tag: number): boolean {
  const type = bytes[tag + 2];
  if (type === 0x66) return isFinite(tagValue(bytes, tag) as number);
  if (type !== 0x42 || bytes[tag + 3] !== 0x66) return true;
  return (tagValue(bytes, tag) as Float32Array).every(isFinite);
}
