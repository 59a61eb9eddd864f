/** The `##` lines after the first, and what they declare. */

import { quote } from "../../internal/errors.ts";
import type { Notes } from "../../io/notes.ts";
import { type MetaField, parseMetaFields } from "./meta_fields.ts";
import { checkKey, isContig, STRUCTURAL, SYMBOLIC_ID } from "./names.ts";
import { ANYTHING, type Column, type Definition, reservedOf } from "./reserved.ts";

type Fields = Map<string, MetaField>;

const TYPED = ["ID", "Number", "Type", "Description"];
const REQUIRED = new Map([
  ["INFO", TYPED],
  ["FORMAT", TYPED],
  ["FILTER", ["ID", "Description"]],
  ["ALT", ["ID", "Description"]],
  ["contig", ["ID"]],
  ["SAMPLE", ["ID"]],
]);

/** A host that ends in a number can only be an IP address (RFC 1738, section 3.1). */
const NUMERIC_HOST =
  /^\w+:\/\/(?:[^/@]*@)?(?!\d+\.\d+\.\d+\.\d+(?:[:/]|$))(?:[^/:]*\.)?\d+(?:[:/]|$)/;

export class MetaCheck {
  readonly definitions = {
    INFO: new Map<string, Definition>(),
    FORMAT: new Map<string, Definition>(),
  };
  readonly contigLengths = new Map<string, number>();
  readonly version: number;
  readonly notes: Notes;
  #ids = new Map<string, Set<string>>();

  constructor(version: number, notes: Notes) {
    this.version = version;
    this.notes = notes;
  }

  /** Whether there is a line of this kind: with this ID, if one is given. */
  declares(kind: string, id?: string): boolean {
    return id === undefined ? this.#ids.has(kind) : this.#ids.get(kind)?.has(id) ?? false;
  }

  /** An error from a version on, and before it a warning. */
  since(version: number): "error" | "warning" {
    return this.version >= version ? "error" : "warning";
  }

  line(text: string): void {
    const { notes } = this;
    const [, kind, value] = /^##([^=]+)=(.+)$/s.exec(text) ?? [];
    if (!kind || !value) {
      return notes.error("invalid-meta-line", `${quote(text)} is not ##key=value`);
    }
    if (kind === "fileformat") {
      return notes.error("misplaced-fileformat", "##fileformat may only be the first line");
    }
    if (kind === "assembly" || kind === "pedigreeDB") return this.#url(kind, value);
    const isKnown = REQUIRED.has(kind) || kind === "PEDIGREE";
    if (!isKnown && (this.version < 3 || value[0] !== "<")) return;
    const trimmed = value.trimEnd();
    if (trimmed !== value) notes.warn("trailing-space", `##${kind} ends in white space`);
    const fields = value[0] === "<" ? parseMetaFields(trimmed) : 'it does not start with "<"';
    if (typeof fields !== "string") return this.#structured(kind, fields);
    notes.error("invalid-meta-line", `${quote(`##${kind}`)} is malformed: ${fields}`);
    const id = /[<,]\s*ID=([^,>]+)/.exec(value)?.[1];
    if (id && this.#declare(kind, id) && (kind === "INFO" || kind === "FORMAT")) {
      this.definitions[kind].set(id, ANYTHING);
    }
  }

  #url(kind: string, value: string): void {
    const url = this.version < 3 ? value.replace(/^<(.+)>$/, "$1") : value;
    const isBroken = url.includes("://") && (!URL.canParse(url) || NUMERIC_HOST.test(url));
    if (isBroken || /[<>]/.test(url)) this.#invalid(`##${kind}`, value, "a URL");
  }

  #invalid(what: string, value: string, expected: string): void {
    this.notes.error("invalid-meta-value", `${what} is ${quote(value)}, expected ${expected}`);
  }

  /** Returns whether the ID is new. */
  #declare(kind: string, id: string): boolean {
    const ids = this.#ids.get(kind) ?? new Set();
    this.#ids.set(kind, ids);
    return ids.size < ids.add(id).size;
  }

  #structured(kind: string, fields: Fields): void {
    const { notes, version } = this;
    const required = REQUIRED.get(kind) ?? (version >= 3 ? ["ID"] : []);
    const lacking = required.filter((key) => !fields.has(key));
    if (lacking.length > 0) {
      notes.error("missing-meta-field", `${quote(`##${kind}`)} lacks ${lacking.join(" and ")}`);
    }
    const isDescribed = required.includes("Description");
    if (isDescribed) this.#layout(kind, fields);
    else if (version === 3 && [...fields.keys()].indexOf("ID") > 0) {
      notes.error("meta-field-order", `${quote(`##${kind}`)} does not start with ID`);
    }
    const definition = isDescribed || kind === "META" ? this.#definition(kind, fields) : ANYTHING;
    if (kind === "PEDIGREE" || kind === "SAMPLE") {
      for (const [key, { value, isQuoted }] of fields) {
        if (isQuoted || !/\s/.test(value) || (kind === "SAMPLE" && key !== "ID")) continue;
        this.#invalid(`${quote(key)} of ##${kind}`, value, "no white space outside quotes");
      }
    }
    const values = fields.get("Values")?.value;
    if (kind === "META" && values !== undefined && !/^\[.*\]$/.test(values)) {
      this.#invalid("Values of ##META", values, "a list in square brackets");
    }
    const id = fields.get("ID")?.value;
    if (id === undefined) return;
    if (!this.#declare(kind, id)) {
      const text = `${quote(`##${kind}`)} declares ${quote(id)} again`;
      notes.add(this.since(3), "duplicate-meta-id", text);
    } else if (kind === "INFO" || kind === "FORMAT") this.#key(kind, id, definition);
    else if (kind === "contig") this.#contig(id, fields);
    else if (kind === "ALT") this.#symbolic(id);
    else if (kind === "FILTER" && /^0?$|[\s;]/.test(id)) {
      this.#invalid("ID of ##FILTER", id, 'a name other than 0, without white space or ";"');
    }
  }

  #layout(kind: string, fields: Fields): void {
    const order = TYPED.filter((key) => fields.has(key));
    const keys = [...fields.keys()].filter((key) => key !== "IDX");
    if (order.some((key, i) => keys[i] !== key)) {
      const text = `##${kind} does not start with ${order.join(", ")}, in that order`;
      this.notes.add(this.version < 4 ? "error" : "warning", "meta-field-order", text);
    }
    for (const key of keys) {
      if (fields.get(key)!.isQuoted || TYPED.slice(0, 3).includes(key)) continue;
      const severity = this.since(key === "Description" ? 1 : 3);
      this.notes.add(severity, "unquoted-meta-value", `${quote(key)} of ##${kind} needs quotes`);
    }
  }

  #definition(kind: string, fields: Fields): Definition {
    const isFormat = kind === "FORMAT";
    const letters = ["A", "G", ".", ...this.version >= 2 ? ["R"] : []];
    if (isFormat && this.version >= 4) letters.push("P");
    if (isFormat && this.version >= 5) letters.push("LA", "LR", "LG", "M");
    const types = ["Integer", "Float", "Character", "String", ...isFormat ? [] : ["Flag"]];
    let [number, type] = [fields.get("Number")?.value, fields.get("Type")?.value];
    if (number !== undefined && !/^\d+$/.test(number) && !letters.includes(number)) {
      const expected = `a count or one of ${letters.join(" ")} in VCF 4.${this.version}`;
      this.#invalid(`Number of ##${kind}`, number, expected);
      number = undefined;
    }
    if (type !== undefined && !types.includes(type)) {
      this.#invalid(`Type of ##${kind}`, type, `one of ${types.join(", ")}`);
      type = undefined;
    }
    return number && type ? { number, type } : ANYTHING;
  }

  #key(column: Column, id: string, definition: Definition): void {
    const { notes, version } = this;
    this.definitions[column].set(id, definition);
    if (!checkKey(column, id, version, notes) || definition === ANYTHING) return;
    const { number, type } = definition;
    const found = `${column} ${quote(id)} has Number=${number} and Type=${type}`;
    const reserved = reservedOf(column, id, version);
    const isOfType = reserved?.type === type || reserved?.type === "any";
    if (reserved && !(isOfType && reserved.number === number)) {
      // Before 4.3 no table gave the numbers, and "." is true of any list.
      const isVague = isOfType && version < 3 && number === "." && /[AG]/.test(reserved.number);
      const text = `${found}, but is reserved as Number=${reserved.number}` +
        (reserved.type === "any" ? "" : ` and Type=${reserved.type}`);
      notes.add(reserved.isLoose || isVague ? "warning" : "error", "reserved-key", text);
    } else if ((type === "Flag") !== (number === "0")) {
      notes.add(this.since(4), "flag-number", `${found}, but Number=0 and Type=Flag go together`);
    } else if (number === "M" && !/[ACGTUN]$/.test(id)) {
      this.#invalid("ID of a ##FORMAT with Number=M", id, "it to end in a base");
    }
  }

  #contig(id: string, fields: Fields): void {
    if (!isContig(id, this.version)) {
      this.notes.once("error", "invalid-contig-name", `${quote(id)} cannot name a contig`, id);
    }
    const [length, md5] = [fields.get("length")?.value, fields.get("md5")?.value];
    if (length !== undefined) {
      if (/^\d+$/.test(length)) this.contigLengths.set(id, Number(length));
      else this.#invalid("length of ##contig", length, "a whole number");
    }
    if (md5 !== undefined && this.version >= 3 && !/^[\da-f]{32}$/.test(md5)) {
      this.#invalid("md5 of ##contig", md5, "32 lower-case hexadecimal digits");
    }
  }

  #symbolic(id: string): void {
    if (!SYMBOLIC_ID.test(id)) {
      return this.#invalid("ID of ##ALT", id, "no white space, commas or angle brackets");
    }
    if (STRUCTURAL.test(id) || (this.version === 3 && /^BND(:|$)/.test(id))) return;
    // Only subtypes mark an ID as a structural variant's. Others are IUPAC codes, or a caller's own.
    const isWrong = id.includes(":") || (id === "BND" && this.version >= 4);
    if (isWrong || (this.version < 3 && id !== "*" && id !== "NON_REF")) {
      const text = `##ALT ${quote(id)} is none of DEL, INS, DUP, INV and CNV, nor a subtype`;
      this.notes.add(isWrong ? "error" : "warning", "unknown-allele-type", text);
    }
  }
}
