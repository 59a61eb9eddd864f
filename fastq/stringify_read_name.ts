import { checkChoice, quote } from "../internal/errors.ts";
import { type CasavaName, type IlluminaName, parseHeader, type ReadName } from "./read_name.ts";

/**
 * Returns the header that a name stands for, without `@`. A name that would not be parsed back as
 * it is, such as one with a colon in its instrument, is a `TypeError`.
 *
 * @example Give an old name the new form
 * ```ts
 * import { parseReadName, stringifyReadName } from "@seqs/bio/fastq";
 * import assert from "node:assert/strict";
 *
 * const old = parseReadName("GA2:6:73:941:1973#ATCACG/1");
 * assert.ok(old.format === "illumina");
 * assert.equal(
 *   stringifyReadName({ ...old, format: "casava", run: 1, flowCell: "FC3" }),
 *   "GA2:1:FC3:6:73:941:1973 1:N:0:ATCACG",
 * );
 * ```
 */
export function stringifyReadName(name: ReadName): string {
  checkChoice("format", name?.format, ["casava", "illumina", "nanopore", "unknown"]);
  const header = name.format === "unknown"
    ? name.header
    : name.format === "nanopore"
    ? [name.id, ...Object.entries(name.fields).map((field) => field.join("="))].join(" ")
    : clusterHeader(name);
  const readsBack = typeof header === "string" && !/[\r\n]/.test(header) &&
    (name.format === "unknown" || agrees(name, parseHeader(header)));
  if (readsBack) return header;
  throw new TypeError(
    `Cannot write the name ${quote(String(header))}: it would not read back as ${name.format}`,
  );
}

function clusterHeader(name: CasavaName | IlluminaName): string {
  const { instrument, mate, index, comment, layout = {} } = name;
  const padded = (value: number, width = 0): string =>
    String(value).replace(/\d+/, (digits) => digits.padStart(width, "0"));
  const place = (["lane", "tile", "x", "y"] as const)
    .map((key) => padded(name[key], layout.widths?.[key])).join(":");
  const slash = mate === undefined ? "" : `/${mate}`;
  const separator = layout.separator ?? " ";
  const rest = (gap: string): string => comment === undefined ? "" : gap + comment;
  if (name.format === "illumina") {
    const tag = index === undefined ? "" : `#${index}`;
    return `${instrument}:${place}${tag}${slash}${rest(separator)}`;
  }
  const { run, flowCell, umi, filtered, control } = name;
  const id = `${instrument}:${padded(run, layout.widths?.run)}:${flowCell}:${place}` +
    (umi === undefined ? "" : `:${umi}`);
  if ((filtered ?? control ?? index) === undefined) return id + slash + rest(separator);
  const word = `${mate ?? 1}:${filtered ? "Y" : "N"}:${control ?? 0}:${index ?? ""}`;
  return id + (layout.slash ? slash : "") + separator + word + rest(layout.commentSeparator ?? " ");
}

/** Whether every part that was parsed is the one that was given, where one was. */
function agrees(given: object, parsed: object): boolean {
  return Object.entries(parsed).every(([key, value]) => {
    const own = (given as Record<string, unknown>)[key];
    if (key === "fields") return JSON.stringify(own) === JSON.stringify(value);
    if (own === undefined) return ["mate", "filtered", "control", "index", "layout"].includes(key);
    return key === "layout" || own === value;
  });
}
