/**
 * Which files of an archive are read. A name that says FASTA or FASTQ settles it, so that a damaged
 * one is an error and is never passed over. Where the name says nothing, the first lines decide.
 *
 * @module
 */

/** What macOS adds beside each file, under the same name. */
const SHADOW = /(^|[/\\])(__MACOSX[/\\]|\._[^/\\]*$)/;
const WRAPPING = /(\.(b?gz|gzip|bgzf|bz2?|xz|zstd?|lz4|lzma|7z|z|gpg|zip|tar))+$/i;
const SEQUENCES = /\.((cs|m)?fast[aq]|fq|fa|fas|fsa|fna|ffn|faa|frn|mfa|mpfa)$/i;
const QUALITIES = /\.qual$/i;
const DOCUMENT =
  /(^|[/\\])(readme|licen[cs]e|changelog)[^/\\]*$|\.(md|rst|html?|pdf|docx|xlsx|pptx|od[tsp]|md5|sha\d*|sam|bam|cram)$/i;

/** What a reader takes from an archive. */
export type Wanted = "sequences" | "qualities";

/** Tells whether a file is wanted, or `undefined` if it takes a look inside to tell. */
export function isWantedName(path: string, wanted: Wanted): boolean | undefined {
  if (SHADOW.test(path) || /[/\\]$/.test(path)) return false;
  const name = path.replace(WRAPPING, "");
  if (SEQUENCES.test(name)) return wanted === "sequences";
  if (QUALITIES.test(name)) return wanted === "qualities";
  return DOCUMENT.test(name) ? false : undefined;
}

/** How much of a file {@linkcode holdsSequences} should get. */
export const HEAD_SIZE = 32 * 1024;

/** Looks for a header and then a line of letters. A header with anything else is `"doubtful"`. */
export function holdsSequences(head: Uint8Array): boolean | "doubtful" {
  const isLittle = head[0] === 0xff || head[1] === 0;
  const encoding = isLittle ? "utf-16le" : head[0] === 0xfe || head[0] === 0 ? "utf-16be" : "utf-8";
  const lines = new TextDecoder(encoding).decode(head.subarray(0, HEAD_SIZE)).split(/[\r\n]/)
    .map((line) => line.trim()).filter((line) => /^[^#;]/.test(line));
  if (!/^[>@]/.test(lines[0] ?? "")) return false;
  if (lines[0]![0] === "@" && lines[2]?.[0] === "+") return true;
  const letters = lines.find((line) => line[0] !== ">" && line !== lines[0]) ?? "";
  return /^([a-z*.-]{10} )*[a-z*.-]+$/i.test(letters) || "doubtful";
}
