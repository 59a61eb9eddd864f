/** The lines of a SAM header as objects, and back (SAM specification, section 1.3). */

import { quote } from "../internal/errors.ts";

/** Reads that were sequenced together, as an `@RG` line describes them. */
export interface ReadGroup {
  /** `ID`: what the `RG` tag of its records says. */
  readonly id: string;
  /** `SM`: the sample. */
  readonly sample?: string;
  /** `LB`: the library. */
  readonly library?: string;
  /** `PL`: the technology, such as `ILLUMINA`. */
  readonly platform?: string;
  /** `PU`: the flow cell and lane, or their like. */
  readonly platformUnit?: string;
  /** `DS`: free text. */
  readonly description?: string;
  /** Any other tags of the line. */
  readonly tags?: Readonly<Record<string, string>>;
}

/** A program that made or changed a file, as a `@PG` line describes it. */
export interface SamProgram {
  /** `ID`: unique in its header. */
  readonly id: string;
  /** `PN`: its name. */
  readonly name?: string;
  /** `PP`: the `id` of the program that ran before it. */
  readonly previous?: string;
  /** `VN`: its version. */
  readonly version?: string;
  /** `CL`: how it was called. */
  readonly commandLine?: string;
  /** `DS`: free text. */
  readonly description?: string;
  /** Any other tags of the line. */
  readonly tags?: Readonly<Record<string, string>>;
}

/** Our names for the tags of each kind of line. */
export const LINE_FIELDS = {
  "@HD": { VN: "version", SO: "sortOrder", GO: "groupOrder", SS: "subSort" },
  "@RG": {
    ID: "id",
    SM: "sample",
    LB: "library",
    PL: "platform",
    PU: "platformUnit",
    DS: "description",
  },
  "@PG": {
    ID: "id",
    PN: "name",
    PP: "previous",
    VN: "version",
    CL: "commandLine",
    DS: "description",
  },
} as const;

type Kind = keyof typeof LINE_FIELDS;

/** Passes over what is not `TAG:VALUE`, and takes the first of a repeated tag. */
export function parseHeaderLine<T>(kind: Kind, line: string): T {
  const names: Record<string, string> = LINE_FIELDS[kind];
  const known: Record<string, unknown> = {};
  const tags: Record<string, string> = {};
  for (const field of line.split("\t").slice(1)) {
    if (field[2] !== ":") continue;
    const tag = field.slice(0, 2);
    if (names[tag]) known[names[tag]] ??= field.slice(3);
    else tags[tag] ??= field.slice(3);
  }
  if (kind !== "@HD") known.id ??= "";
  if (Object.keys(tags).length > 0) known.tags = Object.freeze(tags);
  return Object.freeze(known) as T;
}

/** Refuses what would not read back. */
export function stringifyHeaderLine(kind: Kind, object: object): string {
  const { tags = {}, ...known } = object as { tags?: object } & Record<string, unknown>;
  const names: [string, string][] = Object.entries(LINE_FIELDS[kind]);
  const fault = (reason: string): TypeError =>
    new TypeError(`Cannot write the ${kind} line: ${reason}`);
  const stranger = Object.keys(known).find((key) => !names.some(([, name]) => name === key));
  if (stranger) throw fault(`it has no field ${quote(stranger)}. Other tags go in \`tags\``);
  if (kind !== "@HD" && !known.id) throw fault("it has no id");
  const fields = [...names.map(([tag, name]) => [tag, known[name]]), ...Object.entries(tags)]
    .filter(([, value]) => value !== undefined) as [string, unknown][];
  fields.forEach(([tag, value], index) => {
    if (!/^[!-~]{2}$/.test(tag)) throw fault(`the tag ${quote(tag)} is not of two characters`);
    if (/[\t\r\n\0]/.test(String(value))) throw fault(`${tag} has a tab or a line end`);
    if (fields.findIndex(([other]) => other === tag) < index) throw fault(`${tag} is given twice`);
  });
  return [kind, ...fields.map((field) => field.join(":"))].join("\t");
}

/** How a line of the header starts. */
export const HEADER_LINE = /^@[A-Za-z]{2}(\s|$)/;
