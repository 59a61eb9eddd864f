/** What the header of a read says, by the instrument that wrote it. */

/** `instrument:run:flowCell:lane:tile:x:y[:umi] mate:filtered:control:index`, since Casava 1.8. */
export interface CasavaName extends Omit<IlluminaName, "format"> {
  /** Tells the forms apart. */
  format: "casava";
  /** The run's number on its instrument. */
  run: number;
  /** The flow cell's ID. */
  flowCell: string;
  /** The UMI, with `+` between two. */
  umi?: string;
  /** Whether the read failed the chastity filter. Absent if the header has the ID alone. */
  filtered?: boolean;
  /** The control bits, 0 for a read that is not a control. */
  control?: number;
}

/** `instrument:lane:tile:x:y[#index][/mate]`, before Casava 1.8. */
export interface IlluminaName {
  /** Tells the forms apart. */
  format: "illumina";
  /** The instrument's ID. */
  instrument: string;
  /** The lane, from 1. */
  lane: number;
  /** The tile, which {@linkcode splitTile} takes apart. */
  tile: number;
  /** The cluster's place across the tile, as the instrument gives it. */
  x: number;
  /** The cluster's place along the tile, as the instrument gives it. */
  y: number;
  /** Which read of the fragment this is, from 1. */
  mate?: number;
  /** The index bases, with `+` between two indexes, or the sample's number. */
  index?: string;
  /** Any text after the name. */
  comment?: string;
  /** Present if the name is written in an unusual way, which {@linkcode stringifyReadName} keeps. */
  layout?: {
    /** The width of each number that has zeros in front. */
    widths?: { run?: number; lane?: number; tile?: number; x?: number; y?: number };
    /** Whether the ID ends in `/1` although `1:N:0:` follows. */
    slash?: boolean;
    /** What comes after the ID, if not one space. */
    separator?: string;
    /** What comes between `1:N:0:index` and the comment, if not one space. */
    commentSeparator?: string;
  };
}

/** An ID and then `key=value` fields, among which is `runid` unless the ID is a UUID. */
export interface NanoporeName {
  /** Tells the forms apart. */
  format: "nanopore";
  /** The read's ID. */
  id: string;
  /** The values by key, in their order, as text. */
  fields: Record<string, string>;
}

/** Any other name. */
export interface UnknownName {
  /** Tells the forms apart. */
  format: "unknown";
  /** The header without its `@`. */
  header: string;
}

/** A header taken apart. `format` tells which kind it is. */
export type ReadName = CasavaName | IlluminaName | NanoporeName | UnknownName;

// Fifteen digits are the most that a number always holds exactly.
const SIGNED = String.raw`((?:-(?=0*[1-9]))?\d{1,15})`;
const PLACE = String.raw`(\d{1,15}):(\d{1,15}):${SIGNED}:${SIGNED}`;
const COMMENT = String.raw`(?:([ \t]+)(.*))?$`;
const CASAVA = /* @__PURE__ */ new RegExp(
  String.raw`^([\w.-]+):(\d{1,15}):([\w.-]*):${PLACE}(?::([A-Za-z][A-Za-z+_-]*))?(?:/(\d))?` +
    String.raw`(?:([ \t]+)(\d):([YN]):(0|[1-9]\d{0,14}):([^ \t]*))?${COMMENT}`,
  "s",
);
const ILLUMINA = /* @__PURE__ */ new RegExp(
  String.raw`^([\w.-]+):${PLACE}(?:#([^ \t/]*))?(?:/(\d))?${COMMENT}`,
  "s",
);
const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}/i;
const FIELD_START = /[ \t]([A-Za-z_][\w.-]*)=/;

/**
 * Takes a header, with or without its `@` and line end, or a record's header apart. A name of no
 * known form is `"unknown"`, never an error.
 *
 * @example Usage
 * ```ts
 * import { parseReadName } from "@seqs/bio/fastq";
 * import assert from "node:assert/strict";
 *
 * const name = parseReadName("@M7:12:FC3:1:2304:1534:1973 2:Y:0:ATCACG");
 * assert.ok(name.format === "casava");
 * assert.deepEqual([name.flowCell, name.tile, name.mate, name.filtered], ["FC3", 2304, 2, true]);
 * assert.equal(parseReadName("SRR1.1").format, "unknown");
 * ```
 */
export function parseReadName(read: string | { id: string; description?: string }): ReadName {
  if (typeof read === "string") return parseHeader(read.replace(/^[@>]|\r?\n$|\r$/g, ""));
  if (typeof read?.id !== "string") {
    throw new TypeError(`Cannot use ${typeof read} as a name: expected a header or a record`);
  }
  return parseHeader(read.description ? `${read.id} ${read.description}` : read.id);
}

export function parseHeader(header: string): ReadName {
  return parseCluster(header) ?? parseNanopore(header) ?? { format: "unknown", header };
}

export function parseCluster(header: string): CasavaName | IlluminaName | undefined {
  return parseCasava(header) ?? parseIllumina(header);
}

function parseCasava(header: string): CasavaName | undefined {
  const match = CASAVA.exec(header);
  if (!match) return;
  const [, instrument, run, flowCell, lane, tile, x, y, umi, slash, gap, mate, flag] = match;
  // A name that claims to be both mates cannot be described.
  if (slash && mate && slash !== mate) return;
  const name: CasavaName = {
    format: "casava",
    instrument: instrument!,
    run: Number(run),
    flowCell: flowCell!,
    lane: Number(lane),
    tile: Number(tile),
    x: Number(x),
    y: Number(y),
  };
  if (umi) name.umi = umi;
  if (mate ?? slash) name.mate = Number(mate ?? slash);
  const [commentGap, comment] = [match[15], match[16]];
  if (flag) {
    name.filtered = flag === "Y";
    name.control = Number(match[13]);
    name.index = match[14];
    if (slash) name.layout = { slash: true };
    if (commentGap && commentGap !== " ") (name.layout ??= {}).commentSeparator = commentGap;
  }
  return finished(name, { run, lane, tile, x, y }, gap ?? commentGap, comment);
}

function parseIllumina(header: string): IlluminaName | undefined {
  const match = ILLUMINA.exec(header);
  if (!match) return;
  const [, instrument, lane, tile, x, y, index, mate, gap, comment] = match;
  const name: IlluminaName = {
    format: "illumina",
    instrument: instrument!,
    lane: Number(lane),
    tile: Number(tile),
    x: Number(x),
    y: Number(y),
  };
  if (index !== undefined) name.index = index;
  if (mate) name.mate = Number(mate);
  return finished(name, { lane, tile, x, y }, gap, comment);
}

/** Adds the comment, and whatever else it takes to write the same header again. */
function finished<Name extends CasavaName | IlluminaName>(
  name: Name,
  numbers: Record<string, string | undefined>,
  separator: string | undefined,
  comment: string | undefined,
): Name {
  if (comment !== undefined) name.comment = comment;
  if (separator && separator !== " ") (name.layout ??= {}).separator = separator;
  for (const key in numbers) {
    const text = numbers[key]!;
    const sign = Number(text[0] === "-");
    if (text[sign] !== "0" || text.length === sign + 1) continue;
    Object.assign((name.layout ??= {}).widths ??= {}, { [key]: text.length - sign });
  }
  return name;
}

/** Returns the text before a header's first `key=value`, and the fields. A value may hold spaces. */
export function splitFields(header: string): [before: string, fields: [string, string][]] {
  const parts = header.split(FIELD_START);
  const fields: [string, string][] = [];
  for (let i = 1; i < parts.length; i += 2) fields.push([parts[i]!, parts[i + 1]!.trimEnd()]);
  return [parts[0]!.trimEnd(), fields];
}

function parseNanopore(header: string): NanoporeName | undefined {
  const [id, entries] = splitFields(header);
  if (entries.length === 0 || /[ \t]/.test(id)) return;
  // This makes a key such as `__proto__` an ordinary one, as assignment would not.
  const fields = Object.fromEntries(entries);
  if (Object.keys(fields).length < entries.length) return;
  if (UUID.test(id) || "runid" in fields) return { format: "nanopore", id, fields };
}
