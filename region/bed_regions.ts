import { ParseError, quote } from "../internal/errors.ts";
import { encodeText } from "../internal/text.ts";
import type { ReadOptions } from "../io/input.ts";
import { readLines } from "../io/lines.ts";
import { sniffFormat } from "../io/sniff_format.ts";
import { nameOf, type Source } from "../io/source.ts";
import type { Region } from "./region.ts";

const NO_DATA = /^(?:#|(?:track|browser)(?:\s+\D|$)|[\s,;]*$)/;

/** The names that a spreadsheet puts over the columns. */
const HEADING = /^\S+\s+(?:chrom)?start\s+(?:chrom)?(?:end|stop)(?:\s|$)/i;

/**
 * Reads the first three columns of a BED file, which are 0-based and half-open as regions are.
 * Tabs or spaces part them. Comments, `track` and `browser` lines and column names are skipped.
 */
export async function readBedRegions(source: Source, options: ReadOptions = {}): Promise<Region[]> {
  const regions: Region[] = [];
  const position = { source: options.name ?? nameOf(source), line: 0 };
  const refuse = (code: string, reason: string): Error =>
    new ParseError(code, `Cannot read BED: ${reason}`, position);
  for await (const untrimmed of readLines(source, options)) {
    position.line++;
    const line = untrimmed.trim();
    const found = regions.length === 0 && line ? sniffFormat(encodeText(line)) : undefined;
    if (found) throw refuse("wrong-format", `the input looks like ${found.looksLike}`);
    if (NO_DATA.test(line) || (regions.length === 0 && HEADING.test(line))) continue;
    const cells = /^(\S+)[ \t]+(\d{1,15})[ \t]+(\d{1,15})(?:\s|$)/.exec(line);
    if (!cells || /\t *\t/.test(cells[0])) {
      const expected = "expected a name, a start and an end, with tabs between them";
      throw refuse("bed", `got ${quote(line)}, ${expected}`);
    }
    const [start, end] = [Number(cells[2]), Number(cells[3])];
    if (end < start) throw refuse("bed", `the end, ${end}, is before the start, ${start}`);
    // Most lines repeat the name before, whose string is shared so that the line can be freed.
    const before = regions.at(-1)?.contig;
    regions.push({ contig: before === cells[1] ? before! : cells[1]!, start, end });
  }
  return regions;
}
