/** One header that declares what several do. */

import { ParseError, quote } from "../internal/errors.ts";
import { groupBy } from "../internal/gather.ts";
import type { Contig } from "../region/contig.ts";
import type { VcfHeader } from "./header.ts";
import type { VcfField, VcfMeta } from "./header_lines.ts";

/** Options for whatever takes several inputs of variants. */
export interface VcfInputsOptions {
  /** What to call each input in errors and warnings. */
  names?: readonly string[];
  /** Called for what is suspect and no error, such as a key that the inputs declare differently. */
  onWarning?: (warning: ParseError) => void;
  /** Stops the work. */
  signal?: AbortSignal;
}

export function inputName(options: VcfInputsOptions, input: number): string {
  return options.names?.[input] ?? `input ${input + 1}`;
}

function mismatch(reason: string, options: VcfInputsOptions, input: number): ParseError {
  return new ParseError("header-mismatch", reason, { source: inputName(options, input) });
}

function firstOfEach<T>(items: readonly T[], keyOf: (item: T) => string): T[] {
  return Array.from(groupBy(items, keyOf).values(), (same) => same[0]!);
}

/** Returns the first header, with the lines of the others that it lacks. */
export function joinedHeader(headers: readonly VcfHeader[], options: VcfInputsOptions): VcfHeader {
  const metaKey = ({ key, value }: VcfMeta): string =>
    JSON.stringify([key, typeof value === "object" && value.ID || value]);
  const versions = headers.map(({ version = "" }) => version).filter((v) => /^4\.\d$/.test(v));
  return headers[0]!.with({
    version: versions.sort().at(-1),
    meta: firstOfEach(headers.flatMap(({ meta }) => meta), metaKey),
    dictionary: joinedContigs(headers, options),
    filters: firstOfEach(headers.flatMap(({ filters }) => filters), ({ id }) => id),
    infoFields: joinedFields(headers.map(({ infoFields }) => infoFields), "INFO", options),
    formatFields: joinedFields(headers.map(({ formatFields }) => formatFields), "FORMAT", options),
  });
}

/** A key that is declared in two ways gets the number and type that can hold both. */
function joinedFields(
  lists: (readonly VcfField[])[],
  section: string,
  options: VcfInputsOptions,
): VcfField[] {
  const all = new Map<string, VcfField>();
  const spell = ({ number, type }: VcfField): string => `Number=${number},Type=${type}`;
  lists.forEach((fields, input) => {
    for (const field of fields) {
      const known = all.get(field.id) ?? field;
      all.set(field.id, known);
      if (spell(known) === spell(field)) continue;
      const clash = `${section}/${field.id} is ${spell(field)} here, and ${spell(known)} before`;
      const types = [known.type, field.type].sort().join();
      if (known.type !== field.type && types.includes("Flag")) {
        throw mismatch(`Cannot join the headers: ${clash}`, options, input);
      }
      const type = known.type === field.type
        ? known.type
        : types === "Float,Integer"
        ? "Float"
        : "String";
      const wider = { ...known, type, number: known.number === field.number ? known.number : "." };
      all.set(field.id, wider as VcfField);
      options.onWarning?.(mismatch(`${clash}: using ${spell(wider as VcfField)}`, options, input));
    }
  });
  return [...all.values()];
}

/** Every contig once, in an order that agrees with that of each header if there is one. */
export function joinedContigs(headers: readonly VcfHeader[], options: VcfInputsOptions): Contig[] {
  const all = new Map<string, Contig>();
  const earlier = new Map<string, Set<string>>();
  headers.forEach(({ dictionary: { contigs } }, input) => {
    contigs.forEach((contig, i) => {
      const known = all.get(contig.name) ?? contig;
      for (const key of ["length", "md5"] as const) {
        const [here, before] = [contig[key], known[key]];
        if (!here || !before || `${here}`.toLowerCase() === `${before}`.toLowerCase()) continue;
        const reason = `Cannot join the headers: the contig ${quote(contig.name)} has the ` +
          `${key} ${here} here, and ${before} before. Are they of one reference?`;
        throw mismatch(reason, options, input);
      }
      all.set(contig.name, known.length > 0 ? known : contig);
      const names = earlier.get(contig.name) ?? new Set();
      earlier.set(contig.name, i > 0 ? names.add(contigs[i - 1]!.name) : names);
    });
  });
  // Each contig is placed after those that some header has before it, depth first.
  const placed: Contig[] = [];
  const entered = new Set<string>();
  for (const name of all.keys()) {
    for (const path = entered.has(name) ? [] : [name]; path.length > 0;) {
      entered.add(path.at(-1)!);
      const waiting = [...earlier.get(path.at(-1)!)!].find((other) => !entered.has(other));
      if (waiting === undefined) placed.push(all.get(path.pop()!)!);
      else path.push(waiting);
    }
  }
  const ranks = new Map(placed.map(({ name }, rank) => [name, rank]));
  const agrees = [...earlier].every(([name, names]) =>
    [...names].every((other) => ranks.get(other)! < ranks.get(name)!)
  );
  return agrees ? placed : [...all.values()];
}
