import { ParseError, quote } from "../internal/errors.ts";
import type { Contig } from "../region/contig.ts";
import { SequenceDictionary } from "../region/dictionary.ts";
import { parseSqLine, stringifySqLine } from "../region/sq_line.ts";
import { undeclared } from "./undeclared.ts";
import {
  LINE_FIELDS,
  parseHeaderLine,
  type ReadGroup,
  type SamProgram,
  stringifyHeaderLine,
} from "./header_lines.ts";

/** The parts of a {@linkcode SamHeader}. */
export interface SamHeaderFields {
  /** `VN`: the version of the format. It is 1.6 if only an order is given. */
  version?: string;
  /** `SO`: `unknown`, `unsorted`, `queryname` or `coordinate`. */
  sortOrder?: string;
  /** `GO`: `none`, `query` or `reference`, for records that are grouped but not sorted. */
  groupOrder?: string;
  /** `SS`: the order in detail, such as `queryname:natural`. */
  subSort?: string;
  /** The contigs. */
  dictionary?: Iterable<Contig>;
  /** The read groups. */
  readGroups?: readonly ReadGroup[];
  /** The programs. */
  programs?: readonly SamProgram[];
  /** The comments, each of one line. */
  comments?: readonly string[];
}

export const HEADER_LINE = /^@[A-Za-z]{2}(\s|$)/;
const KINDS = ["@HD", "@SQ", "@RG", "@PG", "@CO"];
const FIRST_LINE: string[] = /* @__PURE__ */ Object.values(LINE_FIELDS["@HD"]);

/**
 * The header of SAM, BAM or CRAM. It does not change, and it keeps its text as written, even where
 * that breaks the specification's rules.
 *
 * @example Usage
 * ```ts
 * import { SamHeader } from "@seqs/bio/sam";
 * import assert from "node:assert/strict";
 *
 * const header = new SamHeader("@SQ\tSN:chr1\tLN:4000\n");
 * assert.equal(header.dictionary.get("chr1")?.length, 4000);
 *
 * const edited = header.with({ readGroups: [{ id: "a", sample: "liver" }] });
 * assert.equal(edited.text, "@SQ\tSN:chr1\tLN:4000\n@RG\tID:a\tSM:liver\n");
 * ```
 */
export class SamHeader {
  /** All its lines, each with a line feed. */
  readonly text: string;
  #lines: string[];
  #dictionary: SequenceDictionary;
  #readGroups: readonly ReadGroup[] | undefined;
  #programs: readonly SamProgram[] | undefined;

  /** Takes text or parts. Text that is no header at all is a `ParseError`. */
  constructor(header: string | SamHeaderFields = "") {
    if (header instanceof SamHeader) header = header.text;
    const lines = typeof header === "string" ? header.split(/\r\n?|\n/) : edited([], header);
    this.#dictionary = dictionaryOf(lines);
    this.#lines = lines.filter((line) => line.trim() !== "");
    this.text = this.#lines.map((line) => `${line}\n`).join("");
    Object.freeze(this);
  }

  /** The contigs of the `@SQ` lines, in the order that sorted records follow. */
  get dictionary(): SequenceDictionary {
    return this.#dictionary;
  }

  /** `VN`: the version of the format. */
  get version(): string | undefined {
    return firstLineOf(this.#lines).version;
  }

  /** `SO`: the order that the records claim: `unknown`, `unsorted`, `queryname` or `coordinate`. */
  get sortOrder(): string | undefined {
    return firstLineOf(this.#lines).sortOrder;
  }

  /** `GO`: how they claim to be grouped: `none`, `query` or `reference`. */
  get groupOrder(): string | undefined {
    return firstLineOf(this.#lines).groupOrder;
  }

  /** `SS`: the order in detail, such as `queryname:natural`. */
  get subSort(): string | undefined {
    return firstLineOf(this.#lines).subSort;
  }

  /** The `@RG` lines. */
  get readGroups(): readonly ReadGroup[] {
    return this.#readGroups ??= this.#parsed("@RG");
  }

  /** The `@PG` lines. */
  get programs(): readonly SamProgram[] {
    return this.#programs ??= this.#parsed("@PG");
  }

  /** The text of the `@CO` lines. */
  get comments(): readonly string[] {
    return this.#lines.filter((line) => line.startsWith("@CO")).map((line) => line.slice(4));
  }

  #parsed<T>(kind: "@RG" | "@PG"): readonly T[] {
    const lines = this.#lines.filter((line) => line.startsWith(kind));
    return Object.freeze(lines.map((line) => parseHeaderLine<T>(kind, line)));
  }

  /** Returns a copy with some parts replaced, or removed by `undefined`. Other lines stay as written. */
  with(changes: SamHeaderFields): SamHeader {
    const header = new SamHeader(edited(this.#lines, changes).join("\n"));
    const contigs = undeclared.get(this);
    if (contigs && header.dictionary.size === 0) undeclared.set(header, contigs);
    return header;
  }

  /** Returns its parts as plain data. */
  toObject(): SamHeaderFields {
    const { tags: _, ...first } = firstLineOf(this.#lines);
    const { dictionary, readGroups, programs, comments } = this;
    return { ...first, dictionary: dictionary.contigs, readGroups, programs, comments };
  }

  /** Returns its text. */
  toString(): string {
    return this.text;
  }
}

function firstLineOf(lines: string[]): SamHeaderFields & { tags?: object } {
  return parseHeaderLine("@HD", lines.find((line) => line.startsWith("@HD")) ?? "");
}

/** An `@SQ` line counts if it has a name and a length, whatever else is wrong with it. */
function dictionaryOf(lines: string[]): SequenceDictionary {
  const contigs = new Map<string, Contig>();
  lines.forEach((line, index) => {
    const fault = (reason: string): ParseError =>
      new ParseError("invalid-header", `Cannot parse the header: ${reason}`, { line: index + 1 });
    if (line.includes("\0") || (!HEADER_LINE.test(line) && line.trim() !== "")) {
      throw fault(`got ${quote(line)}, expected a line of text such as @SQ or @CO`);
    }
    const contig = line.startsWith("@SQ") ? contigOf(line) : undefined;
    const earlier = contig && contigs.get(contig.name);
    if (contig && !earlier) contigs.set(contig.name, contig);
    if (earlier && earlier.length !== contig.length) {
      throw fault(`${quote(contig.name)} has both ${earlier.length} and ${contig.length} bases`);
    }
  });
  return new SequenceDictionary(contigs.values());
}

function contigOf(line: string): Contig | undefined {
  const [, name, length] = /^@SQ\tSN:([^\t]+)\tLN:(\d{1,15})$/.exec(line) ?? [];
  if (name) return { name, length: Number(length) };
  try {
    return parseSqLine(line, {});
  } catch {
    const [name, length] = [/\sSN:(\S+)/.exec(line), /\sLN:(\d{1,15})(\s|$)/.exec(line)];
    return name && length ? { name: name[1]!, length: Number(length[1]) } : undefined;
  }
}

function edited(lines: string[], changes: SamHeaderFields): string[] {
  /** New lines go where the old ones were. One whose meaning is unchanged keeps its text. */
  const replace = (kind: string, fresh: string[], tidy = (line: string): string => line): void => {
    const written = new Map<string, string>();
    for (const line of lines.filter((line) => line.startsWith(kind))) {
      try {
        written.set(tidy(line), line);
      } catch {
        // No fresh line can equal one that cannot be written.
      }
    }
    const rank = (line: string): number => KINDS.indexOf(line.slice(0, 3));
    let place = lines.findIndex((line) => line.startsWith(kind));
    if (place < 0) place = lines.findLastIndex((line) => rank(line) < rank(kind)) + 1;
    if (kind === "@HD") place = 0;
    const after = lines.slice(place).filter((line) => !line.startsWith(kind));
    lines = lines.slice(0, place).concat(fresh.map((line) => written.get(line) ?? line), after);
  };
  const replaceObjects = (kind: keyof typeof LINE_FIELDS, objects: readonly object[] = []): void =>
    replace(
      kind,
      objects.map((object) => stringifyHeaderLine(kind, object)),
      (line) => stringifyHeaderLine(kind, parseHeaderLine(kind, line)),
    );
  for (const [key, value] of Object.entries(changes)) {
    if (FIRST_LINE.includes(key)) {
      const first = { ...firstLineOf(lines), [key]: value };
      const isEmpty = Object.values(first).every((part) => part === undefined);
      replaceObjects("@HD", isEmpty ? [] : [{ ...first, version: first.version ?? "1.6" }]);
    } else if (key === "dictionary") {
      const fresh = new SequenceDictionary(value).contigs.map(stringifySqLine);
      replace("@SQ", fresh, (line) => stringifySqLine(contigOf(line)!));
    } else if (key === "readGroups") replaceObjects("@RG", value);
    else if (key === "programs") replaceObjects("@PG", value);
    else if (key === "comments") replace("@CO", (value ?? []).map(commentLine));
    else throw new TypeError(`Cannot make a header: it has no part ${quote(key)}`);
  }
  return lines;
}

function commentLine(comment: string): string {
  if (!/[\r\n\0]/.test(comment)) return `@CO\t${comment}`;
  throw new TypeError(`Cannot write the comment ${quote(comment)}: it has a line end`);
}
