/** Which columns place a line, and how TBI and CSI store that with the contigs' names. */

import { checkChoice, checkInteger, ParseError } from "../internal/errors.ts";
import { concat, decodeText, encodeText } from "../internal/text.ts";
import { sniffFormat } from "../io/sniff_format.ts";
import { invalidIndex, TABIX_SETTINGS_SIZE } from "./_index_layout.ts";

/** A format whose columns are known. `"gff"` is GTF too. */
export type TabixPreset = "bed" | "gff" | "vcf" | "sam";

/** The columns that place a line, counted from 1. */
export interface TabixColumns {
  /** The column of the contig's name. */
  contig: number;
  /** The column of the first position. */
  start: number;
  /** The column of the last position. Without one, a line covers one base. */
  end?: number;
  /** Whether positions are 0-based and half-open, as in BED. By default they are as in GFF. */
  zeroBased?: boolean;
}

/** Says how the lines of a file are placed. */
export interface TabixOptions {
  /** The format. By default the first bytes tell it, or else the file's name. */
  preset?: TabixPreset;
  /** The columns of a format that has no preset. */
  columns?: TabixColumns;
  /** The character that starts a comment or header line. Default: `#`, and `@` for SAM. */
  comment?: string;
  /** How many lines at the top are header whatever they start with. Default: 0. */
  skipLines?: number;
}

/** The six numbers of the specification, with the first taken apart. An `end` of 0 is none. */
export interface Settings extends Required<TabixColumns> {
  kind: (typeof KINDS)[number];
  comment: number;
  skipLines: number;
}

const KINDS = ["generic", "sam", "vcf"] as const;
const ZERO_BASED = 0x10000;

const PRESETS: Record<TabixPreset, TabixColumns> = {
  bed: { contig: 1, start: 2, end: 3, zeroBased: true },
  gff: { contig: 1, start: 4, end: 5 },
  vcf: { contig: 1, start: 2 },
  sam: { contig: 3, start: 4 },
};

/** Returns the preset that a name such as `genes.gtf.gz` stands for. */
export function presetOfName(name: string | undefined): TabixPreset | undefined {
  const [, bed, gff, other] =
    /\.(?:(bed\d*|bedgraph|(?:narrow|broad)peak)|(gff3?|gtf)|(vcf|sam))(?:\.b?gz)?(?:\?.*)?$/i
      .exec(name ?? "") ?? [];
  return bed ? "bed" : gff ? "gff" : other?.toLowerCase() as TabixPreset | undefined;
}

/** Takes the settings from the options, or else from a file's first bytes, or else its name. */
export function settingsFor(options: TabixOptions, head: Uint8Array, source?: string): Settings {
  let { preset, columns } = options;
  if (preset !== undefined && columns !== undefined) {
    throw new TypeError("Cannot use both `preset` and `columns`: expected one of them");
  }
  if (columns === undefined) {
    const { format, looksLike } = sniffFormat(head) ?? {};
    const seen = format && format in PRESETS ? format as TabixPreset : undefined;
    preset ??= seen ?? presetOfName(source);
    const refuse = (reason: string): ParseError =>
      new ParseError("wrong-format", `Cannot index the lines: ${reason}`, { source });
    if (looksLike && seen !== preset || looksLike && !seen) {
      throw refuse(`the input looks like ${looksLike}`);
    }
    if (!preset) {
      throw refuse(
        "their format is not known. Name it in the `preset` option or the `columns` option",
      );
    }
    columns = PRESETS[checkChoice("preset", preset, Object.keys(PRESETS) as TabixPreset[])];
  }
  const { comment = preset === "sam" ? "@" : "#", skipLines = 0 } = options;
  if (!/^[!-~]$/.test(comment)) {
    throw new TypeError(`Cannot use comment: got "${comment}", expected one ASCII character`);
  }
  const column = (name: string, value: number): number =>
    checkInteger(`the ${name} column`, value, 1, 2 ** 31 - 1);
  const [contig, start] = [column("contig", columns.contig), column("start", columns.start)];
  const end = columns.end === undefined ? 0 : column("end", columns.end);
  if (contig === start || contig === end) {
    throw new RangeError(`Cannot use column ${contig} for both the contig and a position`);
  }
  return {
    kind: preset === "sam" || preset === "vcf" ? preset : "generic",
    contig,
    start,
    // htslib takes a missing end column for a fault, and one that is the start's for one base.
    end: preset ? end : end || start,
    zeroBased: columns.zeroBased ?? false,
    comment: comment.charCodeAt(0),
    skipLines: checkInteger("skipLines", skipLines, 0, 2 ** 31 - 1),
  };
}

/** Returns the preset that has these columns. */
export function presetOf(settings: Settings): TabixPreset | undefined {
  if (settings.kind !== "generic") return settings.kind;
  return (["bed", "gff"] as const).find((preset) => {
    const { contig, start, end, zeroBased = false } = PRESETS[preset];
    return contig === settings.contig && start === settings.start && end === settings.end &&
      zeroBased === settings.zeroBased;
  });
}

export function encodeSettings(settings: Settings, names: readonly string[]): Uint8Array {
  const { kind, zeroBased, contig, start, end, comment, skipLines } = settings;
  const text = encodeText(names.map((name) => `${name}\0`).join(""));
  const format = KINDS.indexOf(kind) | (zeroBased ? ZERO_BASED : 0);
  const head = new DataView(new ArrayBuffer(TABIX_SETTINGS_SIZE + 4));
  [format, contig, start, end, comment, skipLines, text.length]
    .forEach((value, i) => head.setInt32(4 * i, value, true));
  return concat([new Uint8Array(head.buffer), text]);
}

export function decodeSettings(bytes: Uint8Array, source?: string): [Settings, names: string[]] {
  const fault = (reason: string): ParseError => invalidIndex(reason, source);
  const namesStart = TABIX_SETTINGS_SIZE + 4;
  if (bytes.length < namesStart) throw fault("it is of BAM or BCF, expected one of text");
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const [format = 0, contig = 0, start = 0, end = 0, comment = 0, skipLines = 0, size = 0] = Array
    .from({ length: 7 }, (_, i) => view.getUint32(4 * i, true));
  const kind = KINDS[format & ~ZERO_BASED];
  if (!kind) throw fault(`its format is ${format}, expected that of SAM, VCF or chosen columns`);
  if (contig === 0 || start === 0) throw fault("it names a column 0, expected 1 or more");
  const names = decodeText(bytes.subarray(namesStart, namesStart + size)).split("\0");
  if (names.pop() !== "" || new Set(names).size < names.length) {
    throw fault("its contigs' names are damaged");
  }
  const zeroBased = (format & ZERO_BASED) !== 0;
  return [{ kind, contig, start, end, zeroBased, comment, skipLines }, names];
}
