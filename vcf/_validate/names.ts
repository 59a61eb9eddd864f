/** How contigs, keys and lists of names are spelt. */

import { quote } from "../../internal/errors.ts";
import type { Notes } from "../../io/notes.ts";
import { isContigName } from "../../region/contig.ts";
import type { Column } from "./reserved.ts";

/** The first-level types of structural variants. */
export const STRUCTURAL = /^(DEL|INS|DUP|INV|CNV)(?=:|$)/;

export const SYMBOLIC_ID = /^[^\s,<>]+$/;

/** A contig of the assembly file is written `<name>`. */
export function bareName(contig: string): string {
  return contig[0] === "<" && contig.endsWith(">") ? contig.slice(1, -1) : contig;
}

/** From 4.3 SAM's rule holds. Before, a name must only not break a header line or a breakend. */
export function isContig(name: string, version: number): boolean {
  const bare = bareName(name);
  if (version < 3) return /^[^\s,<>[\]]+$/.test(bare);
  return isContigName(bare) && (bare === name || !STRUCTURAL.test(bare));
}

/** Reports a misspelt key, once, and returns whether it is allowed. */
export function checkKey(column: Column, key: string, version: number, notes: Notes): boolean {
  if (/^[A-Za-z_][\w.]*$/.test(key) || (key === "1000G" && column === "INFO")) return true;
  const isAllowed = version < 3 && (column === "INFO" ? /^[^\s;=,]+$/ : /^[^\s:,]+$/).test(key);
  if (!isAllowed) {
    const text = `${column} key ${quote(key)} is not letters, digits, "_" and "." after a letter`;
    notes.once("error", "invalid-key", text, column + key);
  }
  return isAllowed;
}

/** Says what is wrong with the names of an ID, FILTER or FT, if anything is. */
export function faultOfNames(names: string[]): string | undefined {
  if (names.includes("")) return "has an empty name";
  if (names.some((name) => /\s/.test(name))) return "has white space";
  if (names.length > 1 && names.includes(".")) return 'has "." beside a name';
}

export function repeatOf(names: string[]): string | undefined {
  if (names.length < 2) return;
  const seen = new Set<string>();
  return names.find((name) => seen.size === seen.add(name).size);
}
