/** The strict grammar of a structured value: `<key=value,key="quoted value">`. */

import { quote } from "../../internal/errors.ts";

export interface MetaField {
  value: string;
  isQuoted: boolean;
}

/** Returns the fields in their order, or what is wrong with the text. */
export function parseMetaFields(text: string): Map<string, MetaField> | string {
  if (!text.endsWith(">")) return 'it does not end with ">"';
  const fields = new Map<string, MetaField>();
  const last = text.length - 1;
  const name = /([^\s=,"<>]+)=/y;
  for (let at = 1; at <= last; at++) {
    name.lastIndex = at;
    const key = name.exec(text)?.[1];
    if (!key) return `expected key=value at ${quote(text.slice(at), 30)}`;
    if (fields.has(key)) return `it has ${quote(key)} twice`;
    const start = name.lastIndex;
    const isQuoted = text[start] === '"';
    if (isQuoted) {
      for (at = start + 1; at < last && text[at] !== '"'; at++) if (text[at] === "\\") at++;
      if (at++ >= last) return `the quotes of ${quote(key)} are not closed`;
      if (at < last && text[at] !== ",") return `${quote(key)} has a quote that is not escaped`;
    } else {
      at = text.indexOf(
        ",",
        text[start] === "[" ? Math.max(start, text.indexOf("]", start)) : start,
      );
      if (at < 0) at = last;
      if (at === start) return `${quote(key)} has no value`;
    }
    const value = isQuoted ? text.slice(start + 1, at - 1) : text.slice(start, at);
    fields.set(key, { value, isQuoted });
  }
  return fields;
}
