import type { Contig } from "../region/contig.ts";
import type { SequenceDictionary } from "../region/dictionary.ts";
import { edited, firstLineOf, partsOf } from "./_header_text.ts";
import { undeclared } from "./undeclared.ts";
import { parseHeaderLine, type ReadGroup, type SamProgram } from "./header_lines.ts";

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
    const parts = partsOf(typeof header === "string" ? header : edited([], header).join("\n"));
    this.#dictionary = parts.dictionary;
    this.#lines = parts.lines;
    this.text = parts.text;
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
