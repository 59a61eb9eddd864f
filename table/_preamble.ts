/** The top of a table: comments, blank lines and a title, down to the header. */

import { ParseError, quote } from "../internal/errors.ts";
import { encodeText } from "../internal/text.ts";
import { sniffFormat } from "../io/sniff_format.ts";
import { bestHeading, describeLack, filled, type Heading, headingOf, slipFor } from "./_header.ts";
import type { Layout } from "./_layout.ts";
import { SEPARATOR_LINE, splitRow } from "./cells.ts";
import type { TableParseOptions } from "./read.ts";

/** How many lines of text may stand above a header. */
const MAX_TITLE_LINES = 50;
/** The same where the columns are not known, and the lines may as well be rows of one cell. */
const MAX_GUESSED_LINES = 3;

/** A header, and the index of the first line below it. */
export type Found = Heading & { next: number; preamble: string[] };

type Candidate = Heading & { at: number };

export class Preamble {
  /** Every line so far. Telling the header may take a look at the lines below it. */
  readonly lines: string[] = [];
  #options: TableParseOptions<unknown>;
  #layout: Layout;
  #delimiter: string | undefined;
  #candidates: Candidate[] = [];

  constructor(layout: Layout, options: TableParseOptions<unknown>) {
    this.#layout = layout;
    this.#options = options;
    this.#delimiter = options.delimiter;
  }

  /** Takes a line, and returns the header as soon as it is certain. */
  add(line: string): Found | undefined {
    const layout = this.#layout;
    const at = this.lines.push(line) - 1;
    const stated = SEPARATOR_LINE.exec(line);
    if (stated) this.#delimiter ??= stated[1];
    if (stated || /^[\s,;|]*$/.test(line)) return;
    const { columns, quotes } = this.#options;
    const { fields } = layout.shape;
    const isComment = this.#isComment(line);
    if (isComment && (columns || !fields)) return;
    const text = isComment ? line.slice(layout.comment.length) : line;
    const heading = { ...bestHeading(text, { delimiter: this.#delimiter, quotes }, layout), at };
    if (columns) {
      const delimiter = columns.length > 1 ? heading.delimiter : this.#delimiter ?? "\t";
      return this.#accept({ ...headingOf([...columns], delimiter, layout), at }, at);
    }
    const isWhole = fields && heading.lacks.length === 0;
    // As in `#chrom start end`, a header may be written as a comment.
    if (isComment && !(isWhole && heading.known > 1 && text === text.trimStart())) return;
    if (isWhole && heading.known >= Math.min(2, fields.size)) return this.#accept(heading);
    const count = this.#candidates.push(heading);
    if (fields) return count > MAX_TITLE_LINES ? this.end() : undefined;
    if (count === 1) this.#refuseLookalikes(heading);
    // With no names to look for, only its one cell gives a title away.
    const [first] = this.#candidates as [Candidate];
    if (heading.hasBadQuote) return this.#accept(first);
    if (filled(heading.names) === 1 && heading.names[0]) {
      return count > MAX_GUESSED_LINES ? this.#accept(first) : undefined;
    }
    const isSure = first.names.length > 1 || heading.delimiter === "\t" || this.#delimiter;
    if (count === 1 || heading.names.length === 1) return this.#accept(first);
    if (isSure) return this.#accept(heading);
    const reason = `Cannot tell if ${quote(first.names[0]!)} is a title or the only column: ` +
      "give a `schema` or the `delimiter`";
    throw this.#error("header", reason, first.at);
  }

  /** Settles for the likeliest line. A table of comments alone has no header. */
  end(): Found | undefined {
    const [best] = this.#candidates.toSorted((a, b) => b.known - a.known);
    if (best?.known === 0) this.#refuseOtherFormat(this.lines.find((line) => line.trim())!);
    return best && this.#accept(best);
  }

  #accept(heading: Candidate, next = heading.at + 1): Found {
    const { at, names, columns, known, lacks, delimiter } = heading;
    if (heading.hasBadQuote) {
      const reason = "Cannot read the header: a quote is not closed at the end of its cell. A " +
        "name cannot hold a line break";
      throw this.#error("quote", reason, at);
    }
    const wanted = this.#layout.columns().map(({ name }) => name);
    if (lacks.length > 0 || (known === 0 && wanted.length > 0)) {
      const reason = describeLack(heading, lacks.length > 0 ? lacks : wanted);
      throw this.#error("missing-column", `Cannot read the table: ${reason}`, at);
    }
    while (names.at(-1) === "") names.pop();
    const seen = new Set<string>();
    for (const [i, written] of names.entries()) {
      const name = columns[i]?.name ?? written;
      if (name && seen.has(name)) {
        const reason = `Cannot read the table: two columns are named ${quote(name)}`;
        throw this.#error("duplicate-column", reason, at);
      }
      seen.add(name);
    }
    for (const name of wanted) {
      const slip = !seen.has(name) && slipFor(name, heading);
      if (!slip) continue;
      const reason = `Found no column ${quote(name)}. Is ${quote(slip)} misspelt?`;
      this.#options.onWarning?.(this.#error("missing-column", reason, at));
    }
    for (const title of this.#candidates.filter((other) => other.at < at)) {
      const line = this.lines[title.at]!;
      // Sorting a file puts rows above its header, and they must not pass for a title.
      if (filled(splitRow(line, { delimiter }).cells) >= Math.min(filled(names), 3)) {
        const reason = `Cannot read the table: ${quote(line)} looks like a row, but the header ` +
          `is below it, on line ${at + 1}`;
        throw this.#error("header", reason, title.at);
      }
      const reason = `Took ${quote(line)} for a title`;
      this.#options.onWarning?.(this.#error("sheet-title", reason, title.at));
    }
    return { ...heading, next, preamble: this.lines.slice(0, at) };
  }

  #isComment(line: string): boolean {
    const { comment } = this.#layout;
    return comment !== "" && line.startsWith(comment);
  }

  /** With no names to look for, a first row of data would pass for the header. */
  #refuseLookalikes({ at, names, delimiter }: Candidate): void {
    this.#refuseOtherFormat(this.lines[at]!);
    const above = this.lines[at - 1] ?? "";
    const isHeader = this.#isComment(above) && /^\w/.test(above.slice(this.#layout.comment.length));
    if (!isHeader || names.length < 2 || above.split(delimiter).length !== names.length) return;
    const reason =
      `Cannot tell if ${quote(above)} is a comment or the header: give a \`schema\`, ` +
      'or `comment: ""` to read it as the header';
    throw this.#error("header", reason, at - 1);
  }

  #refuseOtherFormat(line: string): void {
    const found = sniffFormat(encodeText(line));
    if (!found) return;
    const reason = `Cannot read a table: the input looks like ${found.looksLike}`;
    throw this.#error("wrong-format", reason, 0);
  }

  #error(code: string, reason: string, at: number): ParseError {
    return new ParseError(code, reason, { source: this.#options.name, line: at + 1 });
  }
}
